import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { writeAtomically } from '../../solver/formats/atomic-write.ts';
import { vtkSeries } from '../../solver/formats/vtk.ts';
import { combinations, range } from '../../solver/splines/tensor.ts';

// Needs Debian's python3-meshio, a reader that shares no code with ours.
const READ = `
import json, os, sys, meshio, numpy as np, xml.etree.ElementTree as xml
found = []
for entry in xml.parse(sys.argv[1]).iter('DataSet'):
    mesh = meshio.read(os.path.join(os.path.dirname(sys.argv[1]), entry.get('file')))
    [block] = mesh.cells
    corners = mesh.points[block.data]
    axes = [1, 3] if block.type == 'quad' else [1, 3, 4]
    sizes = np.linalg.det((corners[:, axes] - corners[:, :1])[:, :, :len(axes)])
    found.append(dict(t=float(entry.get('timestep')), type=block.type, cells=len(sizes), size=sizes.sum(),
        last=mesh.points[-1].tolist(), u=mesh.point_data['u'][-1].tolist(), fields=sorted(mesh.point_data),
        singular=int(np.isnan(mesh.point_data['p']).sum()), patches=sorted(set(mesh.cell_data['patch'][0].tolist()))))
print(json.dumps(found))
`;

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'iga-vtk-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

/** Two unit blocks, the second left-handed, each with a doubled border, and enough points for several chunks. */
function pictureOf(dimension) {
  const lines = [
    [0, 0.25, 0.5, 0.5, 0.75, 1],
    range(4097).map((at) => at / 4096),
    dimension === 3 ? [0, 1] : [0],
  ];
  const points = combinations(lines);
  const grids = [1, -1].map((orientation, at) => {
    const counts = lines.map((line) => line.length);
    return {
      name: `p${at}`,
      offset: at * points.length,
      counts,
      elementLines: [
        [0, 2, 3, 5],
        [0, 4096],
        [0, 1],
      ],
      outerSides: [],
      orientation,
    };
  });
  const positions = Float32Array.from([...points, ...points.map(([x, y, z]) => [-x, y, z])].flat());
  const fields = ['u', 'ux', 'uy', 'p'].map((name) => ({ name, doc: '', signed: true }));
  return {
    dimension,
    motion: 'displacement',
    finiteStrain: false,
    origin: [5e6 + 0.125, 0],
    positions,
    grids,
    boundaries: [],
    fields,
  };
}

it.each([
  [2, 'quad'],
  [3, 'hexahedron'],
])('meshio reads a series in %iD', (dimension, type) => {
  const picture = pictureOf(dimension);
  const filled = (value) => new Float64Array(picture.positions.length / 3).fill(value);
  const frameAt = (t) => ({
    values: {
      u: filled(1),
      ux: filled(t / 3),
      uy: filled(-t),
      p: Float32Array.from(filled(2).fill(NaN, 0, 1)),
    },
  });
  const steps = [{ t: 0.5, frame: frameAt(0.5) }, { t: 0.75 }, { t: 1, frame: frameAt(1) }];
  const files = vtkSeries(`Träger & ${dimension}`, picture, steps);
  for (const { name, chunks } of files) writeAtomically(path.join(folder, name), chunks);

  const found = JSON.parse(
    execFileSync('/usr/bin/python3', ['-c', READ, path.join(folder, files.at(-1).name)], {
      encoding: 'utf8',
    }),
  );
  const shared = {
    type,
    cells: 2 * 4 * 4096,
    size: expect.closeTo(2, 10),
    last: [5e6 - 0.875, 1, dimension - 2],
    fields: ['p', 'u', 'ux', 'uy'],
    singular: 1,
    patches: [1, 2],
  };
  expect(found).toEqual([0.5, 1].map((t) => ({ ...shared, t, u: [t / 3, -t, 0] })));
});
