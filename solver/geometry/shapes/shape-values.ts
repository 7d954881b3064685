import { formatNumber } from '../../diagnostics/wording.ts';
import type { Variables } from '../../expression/expression.ts';
import type { Block, Value } from '../../model/model.ts';
import type { SettingSpec, SettingType } from '../../model/spec.ts';
import { vectorOf } from '../../model/values.ts';
import { codes } from '../codes.ts';

/** Lowering has reported a required setting that is missing, so here that is a bug. */
export function requiredSetting(block: Block, name: string): Value {
  const value = block.settings[name];
  if (!value) throw new TypeError(`The setting ${name} is required.`);
  return value;
}

export function finiteNumber(value: Value, variables: Variables): number {
  return finiteNumbers(value, variables)[0];
}

/** `advice` is for a point with another number of coordinates. */
export function finitePoint(value: Value, variables: Variables, dimension: number, advice: string): number[] {
  const point = finiteNumbers(value, variables);
  if (point.length !== dimension) {
    const message = `This point has ${point.length} coordinates, but needs ${dimension}. ${advice}`;
    throw codes.fault('patch-dimension', value.source, message);
  }
  return point;
}

export function finiteNumbers(value: Value, variables: Variables): number[] {
  const numbers = vectorOf(value, variables);
  const bad = numbers.find((number) => !Number.isFinite(number));
  if (bad !== undefined) {
    const message = `This gives ${formatNumber(bad)}, but a patch needs finite numbers.`;
    throw codes.fault('patch-not-finite', value.source, message);
  }
  return numbers;
}

export const PLANE_ADVICE = 'This shape lies in the plane; `extrude` makes it a solid.';

export const POINT: SettingType = { is: 'vector', length: 'any' };

export function optional(type: SettingType, doc: string, fallback?: string): SettingSpec {
  return { type, doc, varies: ['states', 'time'], ...(fallback && { default: fallback }) };
}

export function required(type: SettingType, doc: string): SettingSpec {
  return { ...optional(type, doc), required: true };
}
