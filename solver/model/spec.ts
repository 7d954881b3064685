/** Describes blocks and settings. Lowering, validation, completion, hover and the reference all read it. */
export interface BlockSpec {
  doc: string;
  settings: Record<string, SettingSpec>;
  /** What completion inserts between the braces, in snippet syntax. */
  snippet?: string;
}

export interface SettingSpec {
  doc: string;
  type: SettingType;
  required?: boolean;
  /** A value, or words for a default that depends on the model. */
  default?: number | boolean | string;
  /** What the value may depend on. Without it, the value is a constant. */
  varies?: readonly Dependence[];
  /** Variables that exist in this setting alone, each with its meaning. They hide fields of the same name. */
  variables?: Record<string, string>;
}

export type Dependence = 'position' | 'normal' | 'time' | 'states' | 'results';

export type SettingType =
  /** Bounds are inclusive, and hold for constants. A constant must be finite unless `infinite` is set. */
  | { is: 'number'; integer?: boolean; min?: number; max?: number; positive?: boolean; infinite?: boolean }
  | { is: 'boolean' }
  /** As many components as `length`, or as the model has dimensions; `any` is 2 or 3. */
  | { is: 'vector'; length?: number | 'any' }
  /** Each word with its meaning. */
  | { is: 'word'; words: Record<string, string> }
  | { is: 'list'; of: SettingType; length?: number }
  /** The name of a CSV file of points. Lowering reads it, and the `Model` holds a list of vectors. */
  | { is: 'points file' }
  /** Points and figures, in lists that may nest. */
  | { is: 'outline' }
  /** The name of a DXF or an SVG file. Lowering reads it, and the `Model` holds its curves. */
  | { is: 'drawing file' }
  /** The name of a boundary. The `Model` holds its index, as a number. */
  | { is: 'boundary' }
  | { is: 'string' }
  | { is: 'either'; options: SettingType[] };

export const NUMBER: SettingType = { is: 'number' };
export const POSITIVE: SettingType = { is: 'number', positive: true };
export const BOOLEAN: SettingType = { is: 'boolean' };
export const VECTOR: SettingType = { is: 'vector' };

export function integer(min: number, max?: number): SettingType {
  return { is: 'number', integer: true, min, max };
}

export function word(words: Record<string, string>): SettingType {
  return { is: 'word', words };
}

export function listOf(of: SettingType, length?: number): SettingType {
  return { is: 'list', of, length };
}

export function either(...options: SettingType[]): SettingType {
  return { is: 'either', options };
}

/** One value for every direction, or a list with one for each. */
export function perDirection(type: SettingType): SettingType {
  return either(type, listOf(type));
}
