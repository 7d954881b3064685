import { variable } from '../expression/build.ts';
import { evaluate } from '../expression/compile.ts';
import { differentiate } from '../expression/differentiate.ts';
import type { Division } from '../geometry/geometry.ts';
import { PLANE_SETTING } from '../kinematics/table.ts';
import type { Material } from '../materials/material.ts';
import { LIMITS } from '../model/limits.ts';
import { BOOLEAN, integer } from '../model/spec.ts';
import { blockFor, numberOf, numberWhere, optionOf, rewriting, sourceOf } from '../model/values.ts';
import { codes as problemCodes } from '../problem/codes.ts';
import { smoothInterfaces, requireSolids } from '../problem/materials.ts';
import type { Formulation, Setup } from '../problem/problem.ts';
import { estimateSize, lowestDegree, ordersOfEnergy } from '../problem/size.ts';
import { isRational } from '../spaces/patch-map.ts';
import { nodalField, type SplineField } from '../spaces/spline-field.ts';
import { basisOn } from '../splines/basis.ts';
import { codes } from './codes.ts';
import { DISPLACEMENT } from './displacement.ts';
import { PRESSURE } from './solid/physics.ts';
import { solidProblem } from './solid/solid-problem.ts';

/** Kadapa, Dettmer and Perić, "Subdivision based mixed methods for isogeometric analysis". */
export const MIXED: Formulation = {
  doc: 'Displacement and pressure, for rubber, plasticity and whatever is (nearly) incompressible. It does not lock.',
  settings: {
    pressure_degree: {
      doc: 'The degree of the pressure.',
      type: integer(0, LIMITS.degree),
      default: "the mesh's",
    },
    subdivision: {
      doc: 'Puts the pressure on half as many elements in each direction, which makes the pair stable.',
      type: BOOLEAN,
      default: true,
    },
    plane: PLANE_SETTING,
  },
  meshNeeds: (block) => ({ mayTie: true, elementsPerCell: optionOf(block, MIXED, 'subdivision') ? 2 : 1 }),
  plan(setup) {
    const { mesh, model, block } = setup;
    const materials = requireSolids(setup);
    if (mesh.kinematics.hasFreeThickness) {
      const message =
        'Plane stress does not lock, so the pressure is eliminated point by point, as in `displacement`.';
      setup.report(codes.info('no-pressure-needed', sourceOf(block, 'plane'), message));
      return DISPLACEMENT.plan(setup);
    }

    const given = block.settings.pressure_degree;
    const pair: Pair = {
      degreeOn: (division) => (given ? numberOf(given) : division.degree),
      subdivision: optionOf(block, MIXED, 'subdivision') === true,
    };
    if (pair.subdivision) requireEvenElements(setup);
    const isStable = checkStability(setup, pair);
    const order = Math.min(lowestDegree(mesh), given ? numberOf(given) + 1 : Infinity);
    for (const material of new Set(materials)) requireInvertibleVolumetric(material);
    return {
      ...estimateSize(mesh, model.dimension + (pair.subdivision ? 0.5 ** model.dimension : 1)),
      orders: isStable ? ordersOfEnergy(order) : undefined,
      discretise: () => solidProblem(setup, materials, pressureField(setup, pair)),
    };
  },
};

interface Pair {
  degreeOn(division: Division): number;
  subdivision: boolean;
}

/** The pressure is no smoother than the mesh, and has the geometry's weights where its degree can hold them. */
function pressureField(setup: Setup, pair: Pair): SplineField {
  const { mesh } = setup;
  const bases = mesh.divisions.map((divisions) =>
    divisions.map((division) => {
      const breaks = division.breaks.filter((_, index) => !pair.subdivision || index % 2 === 0);
      return basisOn(pair.degreeOn(division), breaks);
    }),
  );
  const isoparametric = mesh.divisions.every(
    (divisions, patch) =>
      !isRational(mesh.geometry.patches[patch].nurbs) ||
      divisions.every((each) => pair.degreeOn(each) >= each.geometryDegree),
  );
  const joined = bases[0][0].degree === 0 ? [] : smoothInterfaces(setup);
  return nodalField(mesh, { names: [PRESSURE.name], bases, isoparametric, joined, isMultiplier: true });
}

/** The pressure equation needs J as a function of U'(J). */
function requireInvertibleVolumetric({ volumetric, block }: Material): void {
  const stiffness = volumetric && differentiate(volumetric.stress(variable('change')), 'change');
  if (!stiffness || evaluate(stiffness, { change: 0 }) > 0) return;
  const message =
    '`mixed` needs a `volumetric` part that resists a change of volume. Move the stiff terms there, or use `displacement`.';
  throw problemCodes.fault('wrong-formulation', sourceOf(block, 'volumetric'), message);
}

function requireEvenElements({ mesh, model }: Setup): void {
  const patch = mesh.divisions.findIndex((divisions) => divisions.some(({ parts }) => parts % 2 === 1));
  const odd = mesh.divisions[patch]?.find(({ parts }) => parts % 2 === 1);
  if (!odd) return;
  const elements = blockFor(model.meshes, mesh.geometry.patches[patch].origin.patch)?.settings.elements;
  const written = numberWhere(elements, (parts) => parts === odd.parts);
  const even = String(odd.parts + 1);
  const fixes = rewriting(written, `Use ${even} elements`, even);
  const message =
    `\`mixed\` puts the pressure on pairs of elements, so \`elements\` must be even, but it is ${odd.parts}. ` +
    (elements ? `Use ${even}.` : 'Set it, as in mesh { degree: 2, elements: 8 }.');
  throw codes.fault('odd-elements', odd.elementsSource, message, { fixes });
}

/** Without subdivision, only a Taylor-Hood pair is stable: a lower degree, at the pressure's own continuity. */
function checkStability({ mesh, block, report }: Setup, pair: Pair): boolean {
  const divisions = mesh.divisions.flat();
  const warn = (setting: string, message: string, fix: string): void => {
    const fixes = rewriting(block.settings[setting], `Set ${setting} to ${fix}`, fix);
    report(codes.warning('unstable-pair', sourceOf(block, setting), message, { fixes }));
  };
  const exceeded = divisions.find((each) => pair.degreeOn(each) > each.degree);
  const isTaylorHood = (division: Division): boolean => {
    const degree = pair.degreeOn(division);
    return (
      degree < division.degree && division.breaks.every(({ continuity }) => continuity <= division.degree - 2)
    );
  };
  const isUnstable = !pair.subdivision && !divisions.every(isTaylorHood);
  if (exceeded) {
    const message = `A pressure of higher degree than the mesh's (${exceeded.degree}) may lock or oscillate. Lower \`pressure_degree\`.`;
    warn('pressure_degree', message, String(exceeded.degree));
  } else if (isUnstable) {
    const message =
      'Without subdivision this pair is unstable: its inf-sup constant falls as the mesh is refined, ' +
      'and the pressure may oscillate. Set `subdivision: true`.';
    warn('subdivision', message, 'true');
  }
  return !exceeded && !isUnstable;
}
