import { ACCURACY_TABLES } from './accuracy.ts';
import { AIRY_TABLES } from './airy.ts';
import { COARSE_MESH_TABLES } from './coarse-meshes.ts';
import { ESTIMATE_TABLES } from './estimates.ts';
import { MIXED_TABLES } from './mixed.ts';
import { NEM_TABLES } from './nem.ts';
import { STOKES_TABLES } from './stokes.ts';
import { STREAM_TABLES } from './stream.ts';
import type { Tables } from './support.ts';

export const TABLES: Tables = {
  ...MIXED_TABLES,
  ...STOKES_TABLES,
  ...STREAM_TABLES,
  ...AIRY_TABLES,
  ...NEM_TABLES,
  ...COARSE_MESH_TABLES,
  ...ESTIMATE_TABLES,
  ...ACCURACY_TABLES,
};
