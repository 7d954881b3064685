import { replacement, type Fix } from '../diagnostics/diagnostic.ts';
import { formatList } from '../diagnostics/wording.ts';
import type { Interface } from '../geometry/geometry.ts';
import type { Material } from '../materials/material.ts';
import { codes } from './codes.ts';
import type { Setup } from './problem.ts';

/** Each patch's material, for the formulations that need one everywhere. */
export function requireMaterials({ mesh, materials }: Setup): Material[] {
  const bare = mesh.geometry.patches.filter((_, patch) => !materials[patch]);
  if (bare.length > 0) {
    const names = bare.slice(0, 5).map(({ name }) => name);
    const scope = bare.length < materials.length ? ` in ${names.join(', ')}` : '';
    const message =
      `No material is given for ${formatList(bare.length > 5 ? [...names, 'others'] : names, 'and')}. ` +
      `Add one, such as: material elastic${scope} { E: 210000, nu: 0.3 }`;
    throw codes.fault('missing-material', bare[0].source, message);
  }
  return materials as Material[];
}

/** Makes one thing for each distinct material, and lists it for each patch. */
export function perMaterial<M, T>(materials: readonly M[], make: (material: M) => T): T[] {
  const made = new Map([...new Set(materials)].map((material) => [material, make(material)]));
  return materials.map((material) => made.get(material) as T);
}

/** The interfaces across which a pressure or a stress is continuous. */
export function interfacesWithinMaterials({ mesh, materials }: Setup): Interface[] {
  return mesh.geometry.interfaces.filter(
    ({ first, second }) => materials[first.patch] === materials[second.patch],
  );
}

/** The quick fix that changes the formulation's kind, if the text has one. */
export function switchFormulation({ model }: Setup, kind: string): Fix[] {
  const { formulation } = model;
  return formulation ? [replacement(`Use ${kind}`, formulation.definition ?? formulation.source, kind)] : [];
}
