// What each formulation takes, as docs/formulations.md has it.
import type { Material } from './materials.ts';
import type { Shape } from './shapes.ts';

export type Space = 'plane strain' | 'plane stress' | 'solid';

export interface Formulation {
  kind: string;
  settings?: string[];
  spaces: Space[];
  degrees: number[];
  takes(material: Material, space: Space): boolean;
  fits?(shape: Shape, space: Space): boolean;
  /** The maps on which a uniform stress lies in its spaces, and is integrated exactly. */
  exactOn: Shape['map'][];
  /** `aligned` takes one component only on a side that lies along the axes, and nothing on corners. */
  supports: 'any' | 'aligned' | 'none';
  /** It joins unlike sides, and splits patches to refine them locally. */
  takesTies?: boolean;
  /** Its tractions are mu du/dn - p n. */
  isLaplace?: boolean;
  /** Its treatment of corners tells u from v. */
  prefersDirection?: boolean;
  /** Its pressure in a corner is a least-squares fit in the parameters, which splitting stretches. */
  fitsInParameters?: boolean;
  /** In 3D. */
  needsOnePatch?: boolean;
  /** It solves on a triangulation, whose diagonals follow the axes. */
  isTriangulated?: boolean;
}

const ALL: Space[] = ['plane strain', 'plane stress', 'solid'];
const PLANE: Space[] = ['plane strain', 'plane stress'];
const POLYNOMIAL: Shape['map'][] = ['affine', 'polynomial'];

const isSolid = ({ family }: Material): boolean => family !== 'fluid';
const isElastic = ({ kind }: Material): boolean => kind === 'elastic';
const flows = ({ isLinear, isIncompressible }: Material): boolean => Boolean(isLinear && isIncompressible);

function stokes(pair: string, viscous: string): Formulation {
  const settings = [`pair: ${pair}`, `viscous: ${viscous}`];
  const common = { kind: 'stokes', settings, takes: flows, isLaplace: viscous === 'laplace' };
  if (pair === 'taylor_hood')
    return {
      ...common,
      spaces: ['plane strain', 'solid'],
      degrees: [1, 2],
      exactOn: POLYNOMIAL,
      supports: 'any',
      takesTies: true,
    };
  return {
    ...common,
    spaces: ['plane strain'],
    degrees: [2, 3],
    fits: ({ isCollapsed }) => !isCollapsed,
    exactOn: ['affine'],
    supports: 'aligned',
    prefersDirection: pair === 'raviart_thomas',
  };
}

const DISPLACEMENT: Formulation = {
  kind: 'displacement',
  spaces: ALL,
  degrees: [2, 3],
  takes: (material, space) => isSolid(material) && (!material.isIncompressible || space === 'plane stress'),
  exactOn: POLYNOMIAL,
  supports: 'any',
  takesTies: true,
};

export const FORMULATIONS: Record<string, Formulation> = {
  displacement: DISPLACEMENT,
  mixed: { ...DISPLACEMENT, kind: 'mixed', takes: isSolid },
  taylorHood: stokes('taylor_hood', 'symmetric'),
  taylorHoodLaplace: stokes('taylor_hood', 'laplace'),
  nedelec: stokes('nedelec', 'symmetric'),
  nedelecLaplace: stokes('nedelec', 'laplace'),
  raviartThomas: stokes('raviart_thomas', 'symmetric'),
  raviartThomasLaplace: stokes('raviart_thomas', 'laplace'),
  stream: {
    kind: 'stream',
    spaces: ['plane strain', 'solid'],
    degrees: [3],
    takes: flows,
    // It takes a curved solid too, but refining one costs as much as fifty other models.
    fits: ({ map }, space) => space !== 'solid' || map === 'affine',
    exactOn: ['affine'],
    supports: 'aligned',
    fitsInParameters: true,
    needsOnePatch: true,
  },
  airy: {
    kind: 'airy',
    spaces: PLANE,
    degrees: [3, 4],
    takes: isElastic,
    exactOn: ['affine'],
    supports: 'none',
  },
  nem: {
    kind: 'nem',
    settings: ['stabilisation: 0.01'],
    spaces: PLANE,
    degrees: [2],
    takes: isElastic,
    exactOn: [],
    supports: 'any',
    isTriangulated: true,
  },
};
