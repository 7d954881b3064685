#!/bin/sh
# Usage: fresh-clone.sh NODE_VERSION NPM_VERSION ARGUMENT...
# Runs `npm ARGUMENT...` as a new user would: in a clone of the last commit, with that Node and npm. Linux only.
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
node_version=$1
npm_version=$2
shift 2

tools=$root/.cache/node-$node_version-npm-$npm_version
npm install --prefix "$tools" --save-exact --ignore-scripts --no-audit --no-fund --loglevel=error \
  "node-linux-$(node -p process.arch)@$node_version" "npm@$npm_version"

# `npm start` must not install the extension into this machine's VS Code.
ln -sf /bin/false "$tools/code"
PATH=$tools:$tools/node_modules/.bin:$PATH
[ "$(node --version) $(npm --version)" = "v$node_version $npm_version" ]

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git clone --quiet "$root" "$scratch/fresh clone"
cd "$scratch/fresh clone"
npm "$@"

# Nothing that git tracks may have changed, the lock file least of all.
git diff --exit-code
