import { cached, once } from '../cache.ts';
import { field, substitute } from '../expression/build.ts';
import { fieldsOf, type Expr } from '../expression/expression.ts';
import type { Material } from '../materials/material.ts';
import { storedEnergy } from '../materials/stored-energy.ts';
import { DERIVED_FIELDS, tensorField, type Body } from '../problem/derived-fields.ts';
import type { FieldTable, Setup, View } from '../problem/problem.ts';
import { withFreeLevels } from './pressure-levels.ts';

const DERIVED = [...Object.keys(DERIVED_FIELDS), 'strain_energy'];

const views = new WeakMap<View, View>();

/** A formulation's view as outputs and pictures read it: with the derived fields, and with free pressure levels. */
export function resultView({ mesh, materials }: Setup, own: View): View {
  return cached(views, own, () => {
    const view = withFreeLevels(own);
    const { dimension, size } = mesh.geometry;
    const bodyOf = (material: Material | undefined): Body => {
      const finiteStrain = material?.behaviour === 'finite strain';
      return {
        dimension,
        motion: view.motion,
        finiteStrain,
        isAxisymmetric: mesh.kinematics.isAxisymmetric,
        resolution: 1e-13 * size,
      };
    };
    const definitionIn = (patch: number, name: string): Expr | string =>
      definitionOf(name, bodyOf(materials[patch]), materials[patch]);
    const extended = (tables: FieldTable[]): FieldTable[] => {
      const made = new Map<FieldTable, FieldTable>();
      return tables.map((table, patch) =>
        cached(made, table, () => withDerived(table, (name) => definitionIn(patch, name))),
      );
    };
    const fields = extended(view.fields);
    const whyMissing = (name: string): string | undefined => {
      if (!DERIVED.includes(name)) return view.whyMissing?.(name);
      const patch = fields.findIndex((table) => !table[name]);
      const definition = definitionIn(patch, name);
      if (typeof definition === 'string') return definition;
      const lacking = fieldsOf([definition]).find((base) => !fields[patch][base.name]);
      return lacking && view.whyMissing?.(lacking.name);
    };
    return { ...view, fields, exactFields: extended(view.exactFields), whyMissing };
  });
}

function definitionOf(name: string, body: Body, material: Material | undefined): Expr | string {
  if (name !== 'strain_energy') return DERIVED_FIELDS[name](body);
  if (!material) return 'An energy needs a material. Add an `elastic` one.';
  const [stress, strain] = [tensorField('s', body.dimension), tensorField('e', body.dimension)];
  const energy = storedEnergy(material, { stress, strain, J: field('J') });
  if (energy) return energy;
  const advice = body.motion === 'velocity' ? ' It dissipates the viscosity times `shear_rate^2`.' : '';
  return `\`${material.block.kind}\` stores no energy.${advice}`;
}

/** Each derived field is written out when it is first read, as most models read none. */
function withDerived(base: FieldTable, definitionFor: (name: string) => Expr | string): FieldTable {
  const table = { ...base };
  for (const name of DERIVED) {
    const get = once(() => {
      const definition = definitionFor(name);
      if (typeof definition === 'string' || fieldsOf([definition]).some((each) => !base[each.name]))
        return undefined;
      return substitute([definition], (leaf) => (leaf.kind === 'field' ? base[leaf.name] : undefined))[0];
    });
    Object.defineProperty(table, name, { get });
  }
  return table;
}
