import { SUPPORT_SETTINGS } from '../../conditions/conditions.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { isSamePart, outwardNormal, partMeasure, partName } from '../../geometry/parts.ts';
import { distance } from '../../geometry/vectors.ts';
import type { Material } from '../../materials/material.ts';
import type { Part } from '../../model/model.ts';
import { rewriting } from '../../model/values.ts';
import type { Setup } from '../../problem/problem.ts';
import { combinations } from '../../splines/tensor.ts';
import { codes } from './codes.ts';

/** Warns where the traction mu (grad u)^T n, which `laplace` leaves out, changes the flow. */
export function checkLaplaceForm(setup: Setup, materials: readonly Material[]): void {
  const { model, mesh, block, report } = setup;
  const { geometry } = mesh;
  const { viscous } = block.settings;
  if (!viscous) return;
  const warn = (code: 'laplace-interface' | 'laplace-boundary', where: string): void => {
    const message = `${where}, \`laplace\` balances mu du/dn - p n and not the true traction. Use \`symmetric\`.`;
    const fixes = rewriting(viscous, 'Use symmetric', 'symmetric');
    report(codes.warning(code, viscous.source, message, { fixes }));
  };
  const differs = geometry.interfaces.some(
    ({ first, second }) => materials[first.patch].constants.mu !== materials[second.patch].constants.mu,
  );
  if (differs) warn('laplace-interface', 'Between two viscosities');

  const settingsOn = (side: Part): string[] =>
    model.boundaries
      .filter((_, index) => setup.boundaries[index].some((part) => isSamePart(part, side)))
      .flatMap(({ settings }) => Object.keys(settings));
  const isOpen = (side: Part): boolean => {
    const settings = settingsOn(side);
    // `traction: exact` follows the form.
    if (settings.includes('u') || (model.exact && settings.includes('traction'))) return false;
    return new Set(settings.filter((each) => SUPPORT_SETTINGS.includes(each))).size < geometry.dimension;
  };
  const side = geometry.outerSides.find((each) => isOpen(each) && isCurved(geometry, each));
  if (side) warn('laplace-boundary', `On the curved side ${partName(geometry, side)}`);
}

function isCurved(geometry: Geometry, side: Part): boolean {
  if (partMeasure(geometry, side) === 0) return false;
  const places = combinations(
    side.ends.map((end) => (end === null ? [0.03, 0.29, 0.53, 0.71, 0.97] : [end])),
  );
  const normals = places.map((parameters) => outwardNormal(geometry, side, parameters));
  return normals.some((normal) => distance(normal, normals[0]) > 1e-3);
}
