import { defineCodes } from '../../diagnostics/diagnostic.ts';

export const codes = defineCodes({
  'node-outside': 'A listed node lies outside the body.',
  'duplicate-node': 'A listed node coincides with another node, and is left out.',
  'coarse-side': 'A side has too few nodes for its curvature, or for the listed nodes next to it.',
  'oscillating-pressure':
    'The pressure of `nem` swings from point to point, so the normal stresses are wrong.',
  'tangled-outline':
    'The straight edges between the nodes on the sides of a patch cross, or enclose nothing.',
});
