import { attempt, type Report } from '../../solver/diagnostics/diagnostic.ts';
import type { NamedParts } from '../../solver/formats/stored-patch.ts';
import { writeGeometryFile, type WritableFormat } from '../../solver/formats/write-geometry.ts';
import { buildGeometry } from '../../solver/geometry/build.ts';
import { splitAtJoinEnds } from '../../solver/geometry/pieces/join-ends.ts';
import { piecesOf, wholeOrigin } from '../../solver/geometry/pieces/split-geometry.ts';
import { laidOutModel } from '../../solver/geometry/regions/laid-out-model.ts';
import { layerBoundaries } from '../../solver/geometry/regions/named-parts.ts';
import { selectParts } from '../../solver/geometry/search/selection.ts';
import type { Model } from '../../solver/model/model.ts';
import { startingVariables } from '../../solver/model/values.ts';

/** A model's geometry and named boundaries in another program's format. Nothing if it reports an error. */
export function geometryFileOf(
  written: Model,
  importedBoundaries: readonly NamedParts[],
  format: WritableFormat,
  report: Report,
): { text: string; notes: string[] } | undefined {
  const model = laidOutModel(written, report);
  if (!written.patches.every(({ name }) => model.patches.some((patch) => patch.name === name)))
    return undefined;
  const variables = startingVariables(model);
  const whole = buildGeometry(model, variables, report);
  if (!whole) return undefined;
  // A file names whole sides, and a boundary takes only the free part of one that is partly covered.
  const geometry = splitAtJoinEnds(whole);
  return attempt(report, () => {
    const own = model.boundaries.map(({ name, selection }) => ({
      name,
      parts: selectParts(geometry, selection, variables),
    }));
    const kept = importedBoundaries.filter(({ name }) => !own.some((each) => each.name === name));
    // Some formats give a side one name only, which is then the model's.
    const layers = own.length + kept.length === 0 ? layerBoundaries(written, whole) : [];
    const onPieces = ({ name, parts }: NamedParts): NamedParts => ({
      name,
      parts: parts.flatMap(({ patch, ends }) => piecesOf(geometry, wholeOrigin(patch, ends.length), ends)),
    });
    const file = writeGeometryFile(format, geometry, [
      ...kept.map(onPieces),
      ...own,
      ...layers.map(onPieces),
    ]);
    if (geometry !== whole) file.notes.push('Patches are cut where such a join ends within a side.');
    return file;
  });
}
