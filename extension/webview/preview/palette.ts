import { theme } from '../shared/theme.ts';

export type Palette = Record<
  'patch' | 'load' | 'support' | 'interface' | 'highlight' | 'net' | 'name',
  string
>;

/** One colour for each meaning, from the theme's series. */
export function palette(): Palette {
  const [patch, load, support, joint, highlight, net, , name] = theme().series;
  return { patch, load, support, interface: joint, highlight, net, name };
}
