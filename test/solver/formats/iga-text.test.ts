import { expect, it } from 'vitest';
import { readGeometryFile } from '../../../solver/formats/geometry-files.ts';
import { igaText } from '../../../solver/formats/iga-text.ts';
import { identifierOf } from '../../../solver/formats/names.ts';
import { buildPatch } from '../../../solver/geometry/build.ts';
import { modelOf } from '../../support/models.ts';
import { annulus, part, shapeGap } from '../geometry/support.ts';
import { SAMPLES } from './samples.ts';

it('writes a file as short model text, without what is the default', () => {
  expect(igaText(readGeometryFile('strips.txt', Buffer.from(SAMPLES['strips.txt'])))).toBe(`patch p1 {
  degree: [1, 1]
  points: [
    [(0, 0), (1, 0)],
    [(0, 1), (1, 1)],
  ]
}

patch p2 {
  degree: [1, 1]
  points: [
    [(1, 1), (3, 1)],
    [(1, 0), (3, 0)],
  ]
  weights: [
    [1, 0.5],
    [1, 0.5],
  ]
}

boundary b1 on p1.u0
boundary b2 on p1.v0, p2.v1
`);
});

it('gives a model with the same solid, whatever the boundaries were called', () => {
  const tube = annulus([1e-7, 2e-7], [10, 300], { extrude: -1e-7 });
  const names = ['in', 'Träger Γ', '1st', '壁', '} model "x"'].map(identifierOf);
  const boundaries = names.map((name) => ({ name, parts: [part('a.w1', 3)] }));
  const model = modelOf(igaText({ patches: [tube], boundaries, notes: ['two\nlines'] }));
  expect(shapeGap(buildPatch(model.patches[0], {}), tube)).toBeLessThan(1e-21);
  expect(model.boundaries.map(({ name }) => name)).toEqual(names);
});
