// Models whose answers are known from closed forms or from the literature. Most are singular.

export interface Classic {
  name: string;
  /** It has no mesh block, and one output, `q`. */
  text: string;
  truth: number;
  /** How well the truth is known, if not to all its digits. */
  doubt?: number;
}

const rectangle = (name: string, from: string, to: string): string =>
  `patch ${name} = rectangle { from: (${from}), to: (${to}) }\n`;
const SQUARE = rectangle('a', '0, 0', '1, 1');

/** Szabó and Babuška's L-shape: the first mode of a corner of 270 degrees is prescribed on the outer sides. */
export const L_SHAPE: Classic = {
  name: 'L-shape, energy',
  truth: 4.154544227,
  text: `${SQUARE}${rectangle('b', '-1, 0', '0, 1')}${rectangle('c', '-1, -1', '0, 0')}
    material elastic { E: 1, nu: 0.3 }
    let l = 0.544483736782464
    let Q = 0.543075578836737
    let r = sqrt(x^2 + y^2)
    let phi = atan2(-x - y, y - x)
    let outwards = 1.3 * r^l * ((1.8 - l) * cos((l - 1) * phi) - (l + 1) * Q * cos((l + 1) * phi))
    let around = 1.3 * r^l * ((1.8 + l) * sin((l - 1) * phi) + (l + 1) * Q * sin((l + 1) * phi))
    boundary outer on a.u1, a.v1, b.v1, b.u0, c.u0, c.v0 { u: (outwards * (x, y) + around * (-y, x)) / r }
    output q = integral(strain_energy)`,
};

/** Half of the field round the tip of a crack in mode I. */
const CRACK = `${SQUARE}${rectangle('b', '-1, 0', '0, 1')} material elastic { mu: 1, nu: 0.25 }
  let r = sqrt(x^2 + y^2)
  let a2 = atan2(abs(y), x) / 2
  boundary far on a.u1, a.v1, b.v1, b.u0 { u: sqrt(r) * (2 - cos(2 * a2)) * (cos(a2), sin(a2)) }
  boundary ligament on a.v0 { uy: 0 }\n`;

/** Half of a disc of radius 1 between two forces of 1, whose stress across the middle is 1 / pi. */
const DISC = `patch a = region { outline: [(0, 0), (1, 0), arc(1), (0, 1)] } material elastic { E: 1000, nu: 0.3 }
  boundary left where x == 0 { ux: 0 } boundary low where y == 0 { uy: 0 }
  boundary top where x == 0 and y == 1 { force: (0, -0.5) }\n`;

const RING = `patch a = annulus { radii: [1, 1.5], angles: [0, 90 * deg] }
  patch b = annulus { radii: [1.5, 2], angles: [0, 35 * deg] } patch c = annulus { radii: [1.5, 2], angles: [35 * deg, 90 * deg] }
  boundary cuts where x == 0 or y == 0 { un: 0 }\n`;

export const CLASSICS: Classic[] = [
  L_SHAPE,
  { name: 'Crack, opening', truth: 3 * Math.sqrt(0.25), text: `${CRACK} output q = uy at (-0.25, 0)` },
  { name: 'Crack, stress ahead', truth: 2 / Math.sqrt(0.01), text: `${CRACK} output q = syy at (0.01, 0)` },
  { name: 'Disc between two forces', truth: 1 / Math.PI, text: `${DISC} output q = sxx at (0, 0.5)` },
  {
    name: "Cook's membrane",
    truth: 8.07617,
    doubt: 2e-5,
    text: `patch a = quad { corners: [(0, 0), (48, 44), (48, 60), (0, 44)] } material elastic { E: 240.565, nu: 0.4999 }
      boundary wall on a.u0 { u: (0, 0) } boundary end on a.u1 { force: (0, 100) } output q = uy at (48, 60)`,
  },
  {
    name: 'Flow over a step, dissipation',
    truth: 260.2737,
    doubt: 1e-4,
    text: `patch a = region { outline: [(-2, 0.5), (0, 0.5), (0, 0), (4, 0), (4, 1), (-2, 1)] } material fluid { mu: 1 }
      boundary inlet where x == -2 { u: (48 * (y - 0.5) * (1 - y), 0) } boundary outlet where x == 4 { u: (6 * y * (1 - y), 0) }
      boundary walls where y == 0 or y == 1 or y == 0.5 or x == 0 { u: (0, 0) }
      output q = integral(shear_rate^2)`,
  },
  {
    name: 'Driven cavity, stream function',
    truth: 0.100076,
    doubt: 1e-6,
    text: `${SQUARE} material fluid { mu: 1 } boundary walls on a.u0, a.u1, a.v0 { u: (0, 0) } boundary lid on a.v1 { u: (1, 0) }
      output q = maximum(abs(psi))`,
  },
  {
    name: 'Hole in a wide plate, peak',
    truth: 3,
    doubt: 1e-5,
    text: `patch a = annulus { radii: [1, 1000], angles: [0, 90 * deg] } material elastic { E: 1000, nu: 0.3 }
      boundary cuts on a.v0, a.v1 { un: 0 } boundary far on a.u1 { traction: (nx, 0) } output q = maximum(sxx)`,
  },
  {
    name: 'Elliptic hole, peak',
    truth: 21,
    doubt: 1e-4,
    text: `patch a = region { outline: circle((0, 0), 1000), holes: [ellipse((0, 0), 1, 0.1)] } material elastic { E: 1000, nu: 0.3 }
      boundary far on a.outline { traction: (0, ny) } output q = syy at (1, 0)`,
  },
  {
    name: 'Unlike rings, hoop stress',
    truth: 5 / 3,
    text: `${RING} material elastic { E: 1000, nu: 0.3 } boundary bore on a.u0 { pressure: 1 } output q = syy at (1, 0)`,
  },
  {
    name: 'Unlike rings of rubber, inflated',
    // mu (ln(l1 / l2) + (1 / l2^2 - 1 / l1^2) / 2), with the hoop stretches 1.5 and sqrt(5.25) / 2.
    truth: Math.log(3 / Math.sqrt(5.25)) + (4 / 5.25 - 1 / 2.25) / 2,
    text: `${RING} material neo_hooke { mu: 1, kappa: inf } solve { steps: 3 }
      boundary bore on a.u0 { u: 0.5 * (x, y) } boundary inside on a.u0 {}
      output q = -integral(srr, inside) / (pi / 2)`,
  },
  {
    name: 'Sphere under pressure, in 3D',
    truth: 5 / 7,
    text: `patch a = annulus { radii: [1, 2], angles: [0, 90 * deg], revolve: 90 * deg } material elastic { E: 1000, nu: 0.3 }
      boundary cuts where x == 0 or y == 0 or z == 0 { un: 0 } boundary bore on a.u0 { pressure: 1 }
      output q = syy at (1, 0, 0)`,
  },
];
