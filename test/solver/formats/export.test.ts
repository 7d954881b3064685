import { expect, test } from 'vitest';
import { geometryOfFile } from '../../../cli/geometry.ts';
import { geometryFileOf } from '../../../grammar/lowering/export.ts';
import { readGeometryFile } from '../../../solver/formats/geometry-files.ts';
import { partMeasure } from '../../../solver/geometry/parts.ts';
import { modelOf } from '../../support/models.ts';

const { PI } = Math;
const fail = ({ message }) => expect.fail(message);
const HALVES =
  'patch a = annulus { radii: [1, 2], angles: [0, pi] }\npatch b = annulus { radii: [1, 2], angles: [0, -pi] }';

test.each([
  [
    'a region',
    'patch a = region { outline: [(0, 0), (4, 0), (4, 2), (0, 2)], holes: circle((1, 1), 0.5) }',
    'a.holes',
    8 - PI / 4,
    PI,
  ],
  ['a closed ring', 'patch a = annulus { radii: [1, 2] }', 'a.u0', 3 * PI, 2 * PI],
  ['a ring of two patches, one left-handed', HALVES, 'a.u0, b.u0', 3 * PI, 2 * PI],
  [
    'a tube that is closed both ways',
    'patch a = annulus { radii: [1, 2], center: (3, 0), revolve: 2 * pi }',
    'a.u0',
    18 * PI ** 2,
    12 * PI ** 2,
  ],
])(
  '%s is written for GeoPDEs and MFEM with no patch joined to itself',
  (_, patches, sides, measure, ofRim) => {
    for (const [format, name] of [
      ['geopdes', 'a.txt'],
      ['mfem', 'a.mesh'],
    ] as const) {
      const { text } = geometryFileOf(modelOf(`${patches}\nboundary rim on ${sides}`), [], format, fail)!;
      const file = readGeometryFile(name, Buffer.from(text));
      const geometry = geometryOfFile(file, fail)!;
      expect(geometry.measure).toBeCloseTo(measure, 8);
      expect(
        file.boundaries[0].parts.reduce((sum, part) => sum + partMeasure(geometry, part), 0),
      ).toBeCloseTo(ofRim, 8);
      expect(geometry.interfaces.filter(({ first, second }) => first.patch === second.patch)).toEqual([]);
      if (format === 'mfem')
        expect(geometry.patches.every(({ orientation }) => orientation === 1)).toBe(true);
    }
  },
);
