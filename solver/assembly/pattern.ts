import type { Pattern } from '../linear/matrix.ts';
import { transpose, type Lists } from '../linear/ordering/graph.ts';
import type { Constraints } from '../spaces/constraints.ts';
import type { PointSet } from './points.ts';

class GrowingArray {
  values = new Int32Array(1024);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) {
      const longer = new Int32Array(2 * this.length);
      longer.set(this.values);
      this.values = longer;
    }
    this.values[this.length++] = value;
  }

  trimmed(): Int32Array {
    return this.values.slice(0, this.length);
  }
}

/** The entries of T^T K T that can be non-zero, where K couples the functions that overlap on the points. */
export function patternOf(pointSets: readonly PointSet[], constraints: Constraints): Pattern {
  const size = constraints.freeDofs.length;
  const cliques = cliquesOf(pointSets, constraints);
  const memberships = transpose(cliques, size);
  const rowStarts = new Int32Array(size + 1);
  const columns = new GrowingArray();
  const lastRowOf = new Int32Array(size).fill(-1);
  for (let row = 0; row < size; row++) {
    columns.push(row);
    if (row > 0 && areSame(memberships, row - 1, row)) {
      // The components of a node have the same neighbours.
      for (let entry = rowStarts[row - 1] + 2; entry < rowStarts[row]; entry++)
        columns.push(columns.values[entry]);
    } else {
      for (let at = memberships.starts[row]; at < memberships.starts[row + 1]; at++) {
        const clique = memberships.items[at];
        for (let member = cliques.starts[clique]; member < cliques.starts[clique + 1]; member++) {
          const column = cliques.items[member];
          if (column <= row || lastRowOf[column] === row) continue;
          lastRowOf[column] = row;
          columns.push(column);
        }
      }
      columns.values.subarray(rowStarts[row], columns.length).sort();
    }
    rowStarts[row + 1] = columns.length;
  }
  return { size, rowStarts, columns: columns.trimmed() };
}

export function areSamePatterns(a: Pattern, b: Pattern): boolean {
  return (
    a.columns.length === b.columns.length &&
    a.rowStarts.every((start, row) => start === b.rowStarts[row]) &&
    a.columns.every((column, entry) => column === b.columns[entry])
  );
}

function cliquesOf(pointSets: readonly PointSet[], constraints: Constraints): Lists {
  const starts = new GrowingArray();
  const items = new GrowingArray();
  starts.push(0);
  for (const points of pointSets) {
    points.forEachClique((dofs) => {
      for (let index = 0; index < dofs.length; index++) {
        const unknown = constraints.unknownOf[dofs[index]];
        if (unknown >= 0) items.push(unknown);
        else for (const each of constraints.rowOf(dofs[index])?.dofs ?? []) items.push(each);
      }
      starts.push(items.length);
    });
  }
  return { starts: starts.trimmed(), items: items.values };
}

/** Whether two lists are equal and not empty. */
function areSame({ starts, items }: Lists, a: number, b: number): boolean {
  const length = starts[a + 1] - starts[a];
  if (length === 0 || length !== starts[b + 1] - starts[b]) return false;
  for (let at = 0; at < length; at++) if (items[starts[a] + at] !== items[starts[b] + at]) return false;
  return true;
}
