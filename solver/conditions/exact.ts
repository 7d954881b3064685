import { multiply, negate, subtract, sum, ZERO } from '../expression/build.ts';
import { normalVector } from '../expression/calculus.ts';
import type { Expr } from '../expression/expression.ts';
import {
  applied,
  cofactor,
  deviator,
  isotropic,
  plus,
  product,
  scaled,
  trace,
  type Tensor,
} from '../expression/tensor.ts';
import type { Kinematics } from '../kinematics/kinematics.ts';
import { hasHistory, type Material } from '../materials/material.ts';
import { solidResponse } from '../materials/response/response.ts';
import type { Model } from '../model/model.ts';
import { expressionsOf } from '../model/values.ts';
import {
  cauchyStress,
  componentsOf,
  fromComponents,
  motionFields,
  strainFields,
  stressFields,
} from '../problem/fields.ts';
import type { FieldTable } from '../problem/problem.ts';
import { ramped } from './data.ts';

/** What the `exact` block determines in one material. */
export interface ExactSolution {
  u?: Expr[];
  /** The tensor that gives tractions on the undeformed body, and whose divergence balances the body force. */
  flux?: Tensor;
  fields: FieldTable;
}

/** Unless the block mentions `t`, the solution is that of the full load, and all that follows from it is ramped. */
export function exactSolution(
  model: Model,
  material: Material | undefined,
  kinematics: Kinematics,
): ExactSolution {
  const settings = model.exact?.settings ?? {};
  const given = (name: string): Expr[] | undefined => settings[name] && expressionsOf(settings[name]);
  const usesTime = Object.values(settings).some((value) => value?.usesTime);
  const ramp = (exprs: Expr[]): Expr[] => ramped(model, exprs, usesTime);
  const finiteStrain = material?.behaviour === 'finite strain';
  const u = given('u');
  const p = given('p')?.[0];

  const derived: Deformation = u ? deformationOf(u, p, material, kinematics) : {};
  const stated = statedStress(
    (name) => given(name)?.[0],
    model.dimension,
    derived.stress,
    material,
    kinematics,
  );
  const stress = stated.stress ?? derived.stress;
  const gradient =
    derived.gradient ?? (stated.isWhole && material ? elasticStrain(stress, material) : undefined);
  const rampedTensor = (whole: Tensor): Tensor => whole.map(ramp);

  const fields: FieldTable = {
    ...(u && motionFields(ramp(u))),
    ...(gradient && strainFields(rampedTensor(gradient), finiteStrain)),
    ...(stress &&
      (stated.isWhole ? stressFields(rampedTensor(stress)) : inPlaneFields(rampedTensor(stress)))),
  };
  for (const name of Object.keys(settings)) if (name !== 'u') fields[name] = ramp(given(name) as Expr[])[0];

  const piola = stress && gradient && product(stress, cofactor(plus(isotropic(3), gradient)));
  const flux = finiteStrain ? piola : stress;
  return { u: u && ramp(u), flux: flux && rampedTensor(flux), fields };
}

interface Deformation {
  gradient?: Tensor;
  stress?: Tensor;
}

/** The Cauchy stress of a displacement. A given pressure replaces the one that the volume change would give. */
function deformationOf(
  u: Expr[],
  p: Expr | undefined,
  material: Material | undefined,
  kinematics: Kinematics,
): Deformation {
  const { hasFreeThickness } = kinematics;
  const inPlane: Deformation = hasFreeThickness ? {} : { gradient: kinematics.gradient(u) };
  if (!material || hasHistory(material.law)) return inPlane;
  const isDetermined = hasFreeThickness || material.volumetric !== undefined;
  if (!isDetermined && !p) return inPlane;
  const response = solidResponse(material, u, { kinematics, pressure: isDetermined ? undefined : ZERO });
  const { gradient } = response;
  if (response.procedures.length > 0) return inPlane;
  const stress =
    material.behaviour === 'finite strain' ? cauchyStress(response.stress, gradient) : response.stress;
  return {
    gradient,
    stress: p && !hasFreeThickness ? plus(deviator(stress), isotropic(3, negate(p))) : stress,
  };
}

/** The stress that the block states. It is not whole where nothing tells szz of a plane model. */
function statedStress(
  given: (name: string) => Expr | undefined,
  dimension: number,
  derived: Tensor | undefined,
  material: Material | undefined,
  kinematics: Kinematics,
): { stress?: Tensor; isWhole: boolean } {
  const needed = dimension === 2 ? ['sxx', 'syy', 'sxy'] : ['sxx', 'syy', 'szz', 'sxy', 'sxz', 'syz'];
  if (!needed.every(given)) return { isWhole: true };
  const inPlane = sum([given('sxx'), given('syy')] as Expr[]);
  const p = given('p');
  const isLinear = material?.behaviour === 'linear' || material?.behaviour === 'fluid';
  const szz =
    given('szz') ??
    (kinematics.hasFreeThickness ? ZERO : undefined) ??
    (p && subtract(multiply(-3, p), inPlane)) ??
    (isLinear && !kinematics.isAxisymmetric ? multiply(material.constants.nu, inPlane) : derived?.[2][2]);
  // The hoop stress is a part of equilibrium.
  if (!szz && kinematics.isAxisymmetric) return { isWhole: true };
  const stress = fromComponents((suffix) => (suffix === 'zz' ? szz : given(`s${suffix}`)) ?? ZERO);
  return { stress, isWhole: szz !== undefined };
}

function inPlaneFields(stress: Tensor): FieldTable {
  return { ...componentsOf('s', stress), szz: undefined };
}

/** eps = dev(sigma) / (2 mu) + tr(sigma) / (9 kappa) I. */
export function elasticStrain(
  stress: Tensor | undefined,
  { behaviour, constants }: Material,
): Tensor | undefined {
  if (!stress || behaviour !== 'linear') return undefined;
  const dilatation = multiply(trace(stress), 1 / (9 * constants.kappa));
  return plus(scaled(1 / (2 * constants.mu), deviator(stress)), isotropic(3, dilatation));
}

/** What `exact` stands for as the value of `u`, `traction` or `body`, if the solution determines it. */
export function exactDatum(
  { u, flux }: ExactSolution,
  setting: string,
  dimension: number,
  kinematics: Kinematics,
): Expr[] | undefined {
  if (setting === 'u') return u;
  if (setting === 'traction') return flux && applied(flux, normalVector(dimension));
  return flux && kinematics.divergence(flux, dimension).map(negate);
}
