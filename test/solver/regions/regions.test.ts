import { describe, expect, test } from 'vitest';
import { scaledJacobian } from '../../../solver/geometry/regions/layout/coons.ts';
import { checkText, outputsOf, solveText } from '../../support/models.ts';
import { randomOutline } from './random-outlines.ts';

const { PI } = Math;
const faultsOf = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity !== 'info');

function geometryOf(text: string) {
  const check = checkText(text);
  expect(faultsOf(check)).toEqual([]);
  return check.geometry!;
}

const regionOf = (settings: string) => geometryOf(`patch part = region { ${settings} }`);
const SQUARE = 'outline: [(0, 0), (4, 0), (4, 4), (0, 4)]';

describe('an outline is laid out exactly', () => {
  test.each([
    ['outline: [(0, 0), (48, 44), (48, 60), (0, 44), (0, 0)]', 1440, 1],
    ['outline: [(1, 0), (2, 0), arc(2), (0, 2), (0, 1), arc(-1)]', 0.75 * PI, 1],
    ['outline: [(0, 1), (0, 2), arc(2), (2, 0), (1, 0), arc(-1)]', 0.75 * PI, 1],
    ['outline: circle((3, 4), 2)', 4 * PI, 5],
    ['outline: ellipse((0, 0), 2, 1, 0.3)', 2 * PI, 5],
    ['outline: circle((0, 0), 2), holes: circle((0, 0), 1.9)', 0.39 * PI, 8],
    [`${SQUARE}, holes: [circle((2, 2), 1.2)]`, 16 - 1.44 * PI, 8],
  ])('by a template: %s', (settings, area, patches) => {
    const geometry = regionOf(settings);
    expect(geometry.measure / area).toBeCloseTo(1, 11);
    expect(geometry.patches).toHaveLength(patches);
  });

  test.each([
    ['a half disc', 'outline: [(0, 0), arc(1), (2, 0)]', PI / 2],
    ['three quarters of a disc', 'outline: [(0, 0), (1, 0), arc((-1, 0)), (0, -1)]', 0.75 * PI],
    ['two cusps', 'outline: [(0, 0), (1, 0), arc(-1), (0, 1)]', 1 - PI / 4],
    ['a crescent', 'outline: [(0, 0), arc((2, -2)), (4, 0), arc((3, -1)), (2, 0)]', 1.5 * PI],
    ['a needle', 'outline: [(0, 0), (100, 0), (100, 1)]', 50],
    [
      'a notch that ends in a cusp',
      'outline: [(0, 0), arc(1), (-2, 0), (-2, -1), (2, -1), (2, 0), arc(1)]',
      4 + PI,
    ],
    [
      'fillets that use up the sides',
      'outline: [fillet((0, 0), 1), fillet((2, 0), 1), fillet((2, 2), 1), fillet((0, 2), 1)]',
      PI,
    ],
    ['a chamfer', 'outline: [chamfer((0, 0), 1), (4, 0), fillet((4, 4), 0), (0, 4)]', 15.5],
    ['a parabola', 'outline: [(-1, 0), (1, 0), spline((0, 1))]', 4 / 3],
    ['a thin ligament', `${SQUARE}, holes: [circle((1, 2), 0.999)]`, 16 - 0.999 ** 2 * PI],
    [
      'a slot and a triangle',
      `${SQUARE}, holes: [slot((1, 1), (3, 1), 0.01), [(1, 2), (3, 2), (2, 3)]]`,
      15 - 0.04 - 1e-4 * PI,
    ],
    [
      'copies',
      `${SQUARE}, holes: repeat(polar(ellipse((1.5, 1), 0.2, 0.1), 5, (1, 1)), 2, (2, 2))`,
      16 - 0.2 * PI,
    ],
    ['a star', 'outline: polar([(2, 0), (cos(pi / 6), 0.5)], 6, (0, 0))', 6],
    [
      'microns, far away',
      'outline: [(1, 1), (1.00002, 1), fillet((1.00002, 1.00002), 1e-5), (1, 1.00002)]',
      (3 + PI / 4) * 1e-10,
    ],
  ])('%s', (_, settings, area) => {
    expect(regionOf(settings).measure / area).toBeCloseTo(1, 8);
  });

  test('a fillet between a line and an arc touches both', () => {
    // Its centre is (sqrt(8), 1): at 1 from the x axis, and at 4 - 1 from the origin.
    const angle = Math.asin(1 / 3);
    const lost = 8 * angle - Math.SQRT2 - (PI / 2 + angle) / 2;
    expect(regionOf('outline: [(0, 0), fillet((4, 0), 1), arc(4), (0, 4)]').measure).toBeCloseTo(
      4 * PI - lost,
      10,
    );
  });

  test('a closed spline through points of a circle is nearly that circle', () => {
    const points = Array.from({ length: 12 }, (_, k) => `(cos(${k} * pi / 6), sin(${k} * pi / 6))`);
    expect(regionOf(`outline: spline(${points.join()})`).measure).toBeCloseTo(PI, 2);
  });

  // IGA_RANDOM_RUNS=1000 runs many more.
  const seeds = Array.from({ length: Number(process.env.IGA_RANDOM_RUNS ?? 12) }, (_, seed) => seed);
  test.each(seeds)('at random, in well-shaped patches that pass the patch test: seed %i', async (seed) => {
    const { settings, area } = randomOutline(seed);
    const { measure, patches, collapses } = regionOf(settings);
    expect(measure / area).toBeCloseTo(1, 9);
    const blunt = patches.filter((_, patch) => !collapses.some(({ part }) => part.patch === patch));
    expect(Math.min(...blunt.map(({ nurbs }) => scaledJacobian(nurbs)))).toBeGreaterThan(0.15);
    const { uneven } = await outputsOf(`
      patch part = region { ${settings} }
      material elastic { E: 1000, nu: 0.3 }
      mesh { degree: 3, elements: 1 }
      boundary rim on all { traction: (nx + 2 * ny, 2 * nx - ny) }
      output uneven = (norm(sxx - 1) + norm(sxy - 2)) / norm(3)`);
    // Gauss rules are not exact on rational patches. An unjoined side would leave an error of order 1.
    expect(uneven).toBeLessThan(1e-3);
  });
});

test.each([
  ['outline: [(0, 0), (2, 1), (2, 0), (0, 1)]', 'outline-crossing', [1, 0.5]],
  ['outline: [(0, 0), (2, 0), (1, 0), (1, 1)]', 'outline-crossing', undefined],
  ['outline: [(0, 0), (4, 0), (4, 1), arc(-2), (0, 1)]', 'outline-crossing', undefined],
  [`${SQUARE}, holes: circle((1, 2), 1)`, 'outline-crossing', [0, 2]],
  [`${SQUARE}, holes: repeat(circle((1.5, 2), 0.6), 2, (1, 0))`, 'outline-crossing', undefined],
  [`${SQUARE}, holes: circle((9, 2), 1)`, 'hole-outside', [10, 2]],
  [`${SQUARE}, holes: [circle((2, 2), 1), circle((2, 2), 0.5)]`, 'hole-outside', undefined],
  [
    'outline: [(0, 0), (4, 0), fillet((4, 1), 3), (0, 1)], extrude: 1, move: (0, 0, 5)',
    'outline-item',
    [4, 1, 5],
  ],
  ['outline: [(0, 0), (4, 0), arc(1), (0, 1)]', 'outline-item', [4, 0]],
  ['outline: [(0, 0), (4, 0), arc(9), arc(9), (0, 1)]', 'outline-item', undefined],
  ['outline: [(0, 0), (4, 0), circle((0, 1), 1)]', 'outline-item', undefined],
  ['outline: []', 'outline-item', undefined],
  [
    'outline: [(0, 0), (1e6, 0), (1e6, 1e6), (0, 1e6)], holes: [[(3, 3), (999997, 3), (5e5, 9e5)], circle((1e5, 8e5), 1e4)]',
    'region-too-fine',
    undefined,
  ],
  ['outline: circle((0, 0), 1), revolve: 1', 'shape-size', undefined],
  ['outline: repeat(repeat((0, 0), 1000, (1, 0)), 1000, (0, 1))', 'expression-limit', undefined],
])('%s is refused', (settings, code, point) => {
  const faults = faultsOf(checkText(`patch part = region { ${settings} }`));
  expect(faults.map((fault) => fault.code)).toEqual([code]);
  point?.forEach((value, axis) => expect(faults[0].point[axis]).toBeCloseTo(value, 2));
});

describe('parts of a region', () => {
  const measuresOf = (selections: string[], placement = '') =>
    outputsOf(`
      let tip = (6, 4)
      let round = fillet((6, 0), 1)
      let top = [tip, (2, 4), (0, 2)]
      let bolt = circle((2, 1), 0.25)
      patch part = region { outline: [(0, 0), round, top], holes: [repeat(bolt, 2, (2, 0)), [(3, 2), (4, 2), (4, 3)]] ${placement} }
      material elastic { E: 1, nu: 0 }
      mesh { degree: 2, elements: 1 }
      ${selections.map((selection, k) => `boundary b${k} ${selection}\noutput m${k} = integral(1, b${k})`).join('\n')}`).then(
      Object.values,
    );
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6));
  const [outline, holes] = [14 + PI / 2 + Math.sqrt(8), PI + 2 + Math.SQRT2];

  test('are named by their lets', async () => {
    const names = [
      'on part.round',
      'on part.top',
      'on part.bolt',
      'on part.tip',
      'on part.outline',
      'on part.holes',
      'on part',
    ];
    expect(await measuresOf(names)).toEqual(
      near([PI / 2, 4 + Math.sqrt(8), PI, 1, outline, holes, outline + holes]),
    );
  });

  test('are cut where a condition changes', async () => {
    const conditions = [
      'y == 0 and x <= 3.7',
      'y == 4 and abs(x - 3.21) < 0.01',
      'x == 0 and y == 1.234',
      'x < 1e-7',
      'ny > 0.5 and y < 1',
    ];
    expect(await measuresOf(conditions.map((each) => `where ${each}`))).toEqual(
      near([3.7, 0.02, 1, 2, PI / 3]),
    );
  });

  test('have faces and edges in 3D', async () => {
    const selections = [
      'on part.round',
      'on part.round.w1',
      'on part.tip',
      'where x == 0 and y < 13.7',
      'where x == 0 and z == 2',
    ];
    const placement = ', extrude: 2, turn: 90 * deg, move: (0, 10, 0)';
    expect(await measuresOf(selections, placement)).toEqual(near([PI, PI / 2, 2, 7.4, 5]));
  });

  test.each(['part.u0', 'part.nothing', 'part.holes'])('%s is refused', (part) => {
    expect(faultsOf(checkText(`patch part = region { ${SQUARE} }\nboundary b on ${part}`))).toMatchObject([
      { line: 2 },
    ]);
  });
});

describe('regions are joined', () => {
  test("in one another's holes, as Lamé has it", async () => {
    const { squeeze } = await outputsOf(`
      let bond = circle((0, 0), 1)
      patch fibre = region { outline: bond }
      patch sleeve = region { outline: circle((0, 0), 2), holes: [bond] }
      material elastic in fibre { mu: 5, nu: 0.3 }
      material elastic in sleeve { mu: 1, nu: 0.5 }
      boundary outside on sleeve.outline { pressure: 1 }
      output squeeze = -sxx at (0.2, 0.3)`);
    expect(squeeze).toBeCloseTo(50 / 53, 4);
  });

  test('without a sliver, where the rim of a disc is cut unevenly', () => {
    const { measure } = geometryOf(`
      let bond = circle((2.09, 0.7), 0.33)
      patch plate = region { outline: [(1, 1.5), (1, 0), (3, 0), arc(1.81), (3, 1.5)], holes: [bond] }
      patch fibre = region { outline: bond }`);
    const angle = 2 * Math.asin(0.75 / 1.81);
    expect(measure).toBeCloseTo(3 + (1.81 ** 2 * (angle - Math.sin(angle))) / 2, 10);
  });

  test.each([
    ['outline: [(4, 1), (7, 1), fillet((7, 2), 0.5), (4, 2.5)]', 1.5],
    ['outline: [(0, 0), (2, 0), (2, 3), (0, 3)], turn: 90 * deg, move: (2, 4)', 2],
    ['outline: [(4, 3), (5, 5), (3, 4), (4, 4)]', 2],
  ])('along a part of a side: %s', async (settings, shared) => {
    const { outer, first, second } = await outputsOf(`
      patch a = region { ${SQUARE} }
      patch b = region { ${settings} }
      material elastic { E: 1, nu: 0 }
      mesh { degree: 3, elements: 1 }
      boundary rim on all
      boundary ofA on a.outline
      boundary ofB on b.outline
      output outer = integral(1, rim)
      output first = integral(1, ofA)
      output second = integral(1, ofB)`);
    expect((first + second - outer) / 2).toBeCloseTo(shared, 8);
  });
});

test.each([
  ['displacement', 0.3],
  ['mixed', 0.5],

  ['airy', 0.3],
  ['stokes', 0.5],
  ['stokes { pair: nedelec }', 0.5],
  ['stokes { pair: raviart_thomas }', 0.5],
  ['stream', 0.5],
])('%s finds a uniform stress on a region', async (formulation, nu) => {
  const errorAt = async (elements: number) =>
    (
      await outputsOf(`
    patch part = region { outline: [(0, 0), (4, 0), (4, 1), (2, 1.5), (1.5, 3), (0, 3)], holes: [[(0.5, 0.5), (1, 0.5), (1, 1), (0.5, 1)]] }
    material elastic { E: 1, nu: ${nu} }
    formulation ${formulation}
    mesh { degree: 2, elements: ${elements} }
    boundary rim on all { traction: 1e-3 * (nx + 2 * ny, 2 * nx - ny) }
    output error = 1e3 * (norm(sxx - 1e-3) + norm(sxy - 2e-3))`)
    ).error;
  const coarse = await errorAt(2);
  // The others divide by the Jacobian, which no Gauss rule integrates exactly. They must converge at their order of 1 or more.
  if (['displacement', 'mixed', 'stokes'].includes(formulation)) expect(coarse).toBeLessThan(1e-9);
  else expect(await errorAt(4)).toBeLessThan(Math.min(coarse / 2, 0.01));
});

test('nem takes the nodes of a region', async () => {
  const { stretch } = await outputsOf(`
    patch part = region { outline: [(0, 0), (4, 0), (4, 1), (0, 1)], holes: circle((2, 0.5), 0.01) }
    material elastic { E: 1000, nu: 0 }
    formulation nem
    boundary cuts where x == 0 or y == 0 { un: 0 }
    boundary end where x == 4 { traction: (1, 0) }
    output stretch = 250 * integral(ux, end)`);
  expect(stretch).toBeCloseTo(1, 1);
});

describe('placing a shape', () => {
  test.each([
    ['rectangle { from: (1, 0), to: (2, 1), revolve: 2 * pi }', 3 * PI],
    ['annulus { radii: [0, 1], center: (3, 0), revolve: -1 }', 3 * PI],
    [
      'region { outline: [(0, -1), arc(1), (0, 1)], revolve: 360 * deg, turn: (1, 2, 3), move: (5, 6, 7) }',
      (4 * PI) / 3,
    ],
    ['box { from: (0, 0, 0), to: (1, 2, 3), turn: (0.3, 0, 0.1) }', 6],
  ])('keeps its volume: %s', (shape, volume) => {
    expect(geometryOf(`patch part = ${shape}`).measure).toBeCloseTo(volume, 8);
  });

  test('revolves towards +z, then turns, then moves', () => {
    const { patches } = geometryOf(
      'patch a = rectangle { from: (1, 0), to: (2, 3), revolve: pi / 2, turn: (pi / 2, 0, 0), move: (10, 0, 0) }',
    );
    expect(Array.from(patches[0].nurbs.points.subarray(-3))).toEqual([10, -2, 3]);
  });
});

test('a layout follows an outline that moves', async () => {
  const text = (centre: string) => `
    patch duct = region { outline: [(0, 0), (3, 0), (3, 2), (0, 2)], holes: circle((${centre}, 1), 0.3) }
    material fluid { mu: 1 }
    mesh { degree: 2, elements: 2 }
    boundary walls on duct.outline { u: (0, 0) }
    boundary post on duct.holes { u: (1, 0) }
    solve { duration: 1, steps: 2 }
    output drag = reaction(post).x
    output centre = integral(x, post) / integral(1, post)`;
  const { steps } = await solveText(text('1 + 0.3 * t'));
  expect(steps.map(({ outputs }) => outputs.centre)).toEqual([
    expect.closeTo(1.15, 9),
    expect.closeTo(1.3, 9),
  ]);
  expect((steps[1].outputs.drag as number) / (await outputsOf(text('1.3'))).drag).toBeCloseTo(1, 3);
});
