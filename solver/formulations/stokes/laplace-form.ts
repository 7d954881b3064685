import { SUPPORT_SETTINGS } from '../../conditions/conditions.ts';
import { isRigidBoundary } from '../../conditions/supports/rigid-boundary.ts';
import { joinedPatches } from '../../geometry/joins/ties.ts';
import { isCurved, isSamePart, partName } from '../../geometry/parts.ts';
import type { Material } from '../../materials/material.ts';
import type { Part } from '../../model/model.ts';
import { rewriting } from '../../model/values.ts';
import type { Setup } from '../../problem/problem.ts';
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
  const differs = joinedPatches(geometry).some(
    ([a, b]) => materials[a].constants.mu !== materials[b].constants.mu,
  );
  if (differs) warn('laplace-interface', 'Between two viscosities');

  const rigid = model.boundaries.find(({ settings }) => isRigidBoundary(settings));
  if (rigid) warn('laplace-boundary', `On the rigid boundary ${rigid.name}`);

  const settingsOn = (side: Part): string[] =>
    model.boundaries
      .filter((_, index) => setup.boundaries[index].some((part) => isSamePart(part, side)))
      .flatMap(({ settings }) => Object.keys(settings));
  const isOpen = (side: Part): boolean => {
    const settings = settingsOn(side);
    // `traction: exact` follows the form.
    if (
      settings.includes('u') ||
      settings.includes('turn') ||
      settings.includes('rigid') ||
      (model.exact && settings.includes('traction'))
    )
      return false;
    return new Set(settings.filter((each) => SUPPORT_SETTINGS.includes(each))).size < geometry.dimension;
  };
  const side = geometry.outerSides.find((each) => isOpen(each) && isCurved(geometry, each, 1e-3));
  if (side) warn('laplace-boundary', `On the curved side ${partName(geometry, side)}`);
}
