import { START_OF_FILE } from '../diagnostics/diagnostic.ts';
import { formatCount } from '../diagnostics/wording.ts';
import { sidesOf } from '../geometry/parts.ts';
import type { Part } from '../model/model.ts';
import { basisSize, type Basis } from '../splines/basis.ts';
import { uniformBasis } from '../splines/knots.ts';
import { product, range } from '../splines/tensor.ts';
import { codes } from './codes.ts';
import { quoted } from './scanner.ts';
import { checkDegree, checkedBasis, checkWeight, interleave } from './stored-patch.ts';
import type { NamedParts, StoredGeometry, StoredPatch } from './stored-patch.ts';
import { childOf, childrenOf, parseXml, type XmlElement } from './xml.ts';

export function readGismo(text: string): StoredGeometry {
  const root = parseXml(text).find(({ tag }) => tag === 'xml');
  if (!root)
    throw codes.fault('file-format', START_OF_FILE, 'This XML is not a G+Smo file, whose root is <xml>.');
  const geometries = childrenOf(root, 'Geometry');
  if (geometries.length === 0) {
    const other = root.children.at(0);
    const found = other ? `${quoted(other.tag)} is not supported` : 'The file is empty';
    throw (other ?? root)
      .content()
      .unsupported(`${found}: a model needs <Geometry> patches that are tensor B-splines or NURBS.`);
  }
  const multiPatches = childrenOf(root, 'MultiPatch');
  if (multiPatches.length === 0) return { patches: geometries.map(readPatch), boundaries: [], notes: [] };

  const members = membersOf(multiPatches[0], geometries);
  const patches = [...members.values()].map(readPatch);
  const notes: string[] = [];
  if (multiPatches.length > 1)
    notes.push(`The file has ${multiPatches.length} <MultiPatch> elements. The first is used.`);
  if (members.size < geometries.length) {
    notes.push(
      `The <MultiPatch> lists ${members.size} of the file's ${geometries.length} geometries. The others are left out.`,
    );
  }
  return { patches, boundaries: readBoundaries(multiPatches[0], [...members.keys()], patches), notes };
}

/** The geometries that a MultiPatch lists, by id and in its order. */
function membersOf(multiPatch: XmlElement, geometries: readonly XmlElement[]): Map<number, XmlElement> {
  const list = childOf(multiPatch, 'patches');
  const scanner = list.content();
  let ids = scanner.rest('a patch id');
  if (list.attributes.type === 'id_range') {
    const count = ids[1] - ids[0] + 1;
    if (ids.length !== 2 || !(count >= 1 && count <= geometries.length)) {
      throw scanner.malformed(
        `An id_range is the first and the last id of some of the file's ${geometries.length} geometries.`,
      );
    }
    ids = range(count).map((step) => ids[0] + step);
  }
  const byId = new Map(geometries.toReversed().map((each) => [Number(each.attributes.id), each]));
  return new Map(
    ids.map((id) => {
      const geometry = byId.get(id);
      if (!geometry) throw scanner.malformed(`No <Geometry> has the id ${id}.`);
      return [id, geometry];
    }),
  );
}

function readBoundaries(
  multiPatch: XmlElement,
  ids: readonly number[],
  patches: readonly StoredPatch[],
): NamedParts[] {
  const places = new Map(ids.map((id, patch) => [id, patch]));
  return childrenOf(multiPatch, 'boundary').map((element, index) => {
    const scanner = element.content();
    const parts: Part[] = [];
    while (scanner.peek()) {
      const id = scanner.number('a patch id');
      const patch = places.get(id);
      if (patch === undefined) throw scanner.malformed(`The <MultiPatch> has no patch with the id ${id}.`);
      const sides = sidesOf(patch, patches[patch].bases.length);
      parts.push(sides[scanner.integer('the side', 1, sides.length) - 1]);
    }
    return { name: element.attributes.name || `b${index + 1}`, parts };
  });
}

function readPatch(geometry: XmlElement): StoredPatch {
  const place = geometry.content();
  const type = geometry.attributes.type ?? '';
  const match = /^Tensor(BSpline|Nurbs)([23])$/.exec(type);
  if (!match) {
    throw place.unsupported(
      `A geometry of type ${quoted(type)} is not supported. Patches must be TensorBSpline or TensorNurbs, of dimension 2 or 3.`,
    );
  }
  const transform = childrenOf(geometry, 'transform').at(0);
  if (transform)
    throw transform
      .content()
      .unsupported('A <transform> is not supported. Save the patch from G+Smo again, which applies it.');
  const dimension = Number(match[2]);
  const outer = childOf(geometry, 'Basis');
  const tensor = match[1] === 'Nurbs' ? childOf(outer, 'Basis') : outer;
  const factors = childrenOf(tensor, 'Basis');
  if (factors.length !== dimension) {
    throw tensor
      .content()
      .malformed(`A ${type} needs ${dimension} one-dimensional bases, but has ${factors.length}.`);
  }

  const coefs = childOf(geometry, 'coefs');
  const values = numbersOf(coefs, 'a control point');
  const bases = factors.map((factor) => readBasis(childOf(factor, 'KnotVector'), values.length));
  const count = product(bases.map(basisSize));
  const width = wholeAttribute(coefs, 'geoDim', dimension, 3);
  expectLength(coefs, values, count * width);
  const points =
    coefs.attributes.order === 'coordinates' ? interleave(values, width) : Float64Array.from(values);
  const weights =
    match[1] === 'Nurbs' ? readWeights(childOf(outer, 'weights'), count) : new Float64Array(count).fill(1);
  return { bases, points, weights, place };
}

function readWeights(element: XmlElement, count: number): Float64Array {
  const values = numbersOf(element, 'a weight');
  expectLength(element, values, count);
  const place = element.content();
  return Float64Array.from(values, (weight) => checkWeight(weight, place));
}

function readBasis(vector: XmlElement, mostPoints: number): Basis {
  const degree = checkDegree(wholeAttribute(vector, 'degree', 0, 999), vector.content());
  const { mode } = vector.attributes;
  if (mode === 'uniform')
    return uniformBasis(degree, wholeAttribute(vector, 'csize', degree + 1, mostPoints));
  if (mode !== undefined)
    throw vector.content().unsupported(`The knot mode ${quoted(mode)} is not supported. List the knots.`);
  return checkedBasis(degree, numbersOf(vector, 'a knot'), vector.content());
}

function wholeAttribute(element: XmlElement, name: string, min: number, max: number): number {
  const value = Number(element.attributes[name] || NaN);
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw element
    .content()
    .malformed(`This <${element.tag}> needs the attribute ${name}, a whole number from ${min} to ${max}.`);
}

function expectLength(element: XmlElement, values: readonly number[], length: number): void {
  if (values.length === length) return;
  throw element
    .content()
    .malformed(
      `The knots call for ${formatCount(length)} numbers in this <${element.tag}>, but it has ${formatCount(values.length)}.`,
    );
}

function numbersOf(element: XmlElement, what: string): number[] {
  const scanner = element.content();
  const format = element.attributes.format ?? 'ascii';
  if (format.toLowerCase() === 'ascii') return scanner.rest(what);
  const size = /^b64float(32|64)$/i.exec(format)?.[1];
  if (!size)
    throw scanner.unsupported(
      `The number format ${quoted(format)} is not supported. Use text or B64Float64.`,
    );
  let encoded = '';
  while (scanner.peek()) encoded += scanner.word(what);
  const bytes = Buffer.from(encoded, 'base64');
  const step = Number(size) / 8;
  const values = range(Math.floor(bytes.length / step)).map((at) =>
    step === 8 ? bytes.readDoubleLE(at * step) : bytes.readFloatLE(at * step),
  );
  if (/^[\w+/]*=*$/.test(encoded) && bytes.length % step === 0 && values.every(Number.isFinite))
    return values;
  throw scanner.malformed(`This <${element.tag}> is not valid base64 for finite ${size}-bit numbers.`);
}
