#!/usr/bin/env node
// dist/iga.cjs: runs dist/cli.cjs through V8's code cache, which saves compiling it at every start.
// Node's own `enableCompileCache` would do, but Node 20 lacks it.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import vm from 'node:vm';

const bundle = path.join(import.meta.dirname, 'cli.cjs');
const cacheFile = path.join(import.meta.dirname, 'cache', `cli-${process.version}-${process.arch}.bin`);
const source = fs.readFileSync(bundle, 'utf8');

// V8 compares only the length of the source, so a cache starts with the fingerprint that ends the bundle.
const stamp = Buffer.from(source.slice(-64));

function readCache(): Buffer | undefined {
  try {
    const cache = fs.readFileSync(cacheFile);
    return stamp.equals(cache.subarray(0, stamp.length)) ? cache.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(script: vm.Script): void {
  try {
    const temporary = `${cacheFile}.${process.pid}.tmp`;
    fs.mkdirSync(path.dirname(cacheFile), { recursive: true });
    fs.writeFileSync(temporary, Buffer.concat([stamp, script.createCachedData()]), { flush: true });
    fs.renameSync(temporary, cacheFile);
  } catch {
    // A read-only installation does without.
  }
}

const cachedData = readCache();
const script = new vm.Script(`(function(exports,require,module,__filename,__dirname){${source}\n})`, {
  filename: bundle,
  cachedData,
});

// Taken at the end of a solve, the cache also holds the functions that were compiled on the way.
if ((!cachedData || script.cachedDataRejected) && process.argv.includes('solve')) {
  process.once('exit', (status) => status === 0 && writeCache(script));
}

const loaded = { exports: {} };
script.runInThisContext()(loaded.exports, createRequire(bundle), loaded, bundle, import.meta.dirname);
