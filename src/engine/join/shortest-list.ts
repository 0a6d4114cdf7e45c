/**
 * For cyclic bodies. In a triangle, the third corner can be reached from either of the others, and any fixed choice
 * is quadratic where that corner is a hub. So each binding follows the shorter list, and the other atom only tests.
 * That bounds the triangles of m edges by m^1.5 steps, which is worst-case optimal.
 */
import type { Lookup, Step } from './steps.js';

/** To follow a list this short costs less than to look for a shorter one. It also spares most rivals an index. */
const SHORT = 8;

export class ShortestList implements Step {
  private rivals: readonly Lookup[] | undefined;
  private firstRows: number[] = [];
  private rows: number[] = [];

  /** Each rival goes on with a plan of its own, which is made when a list is first long. */
  constructor(
    private readonly planned: Lookup,
    private readonly planRivals: () => readonly Lookup[],
  ) {}

  run(): boolean {
    const { planned } = this;
    const first = planned.firstRow();
    let row = first;
    for (let passed = 0; passed < SHORT && row >= 0; passed++) row = planned.rowAfter(row);
    return row < 0 ? planned.runFrom(first) : this.race(first, row);
  }

  /** The lists are walked side by side until one ends, so no length needs storing. The plan wins a near tie. */
  private race(first: number, reached: number): boolean {
    const { planned, firstRows, rows } = this;
    const rivals = (this.rivals ??= this.planRivals());
    for (let rival = 0; rival < rivals.length; rival++)
      rows[rival] = firstRows[rival] = rivals[rival]!.firstRow();
    for (let row = rivals.length > 0 ? reached : -1; row >= 0; row = planned.rowAfter(row)) {
      for (let rival = 0; rival < rivals.length; rival++) {
        if (rows[rival]! < 0) return rivals[rival]!.runFrom(firstRows[rival]!);
        rows[rival] = rivals[rival]!.rowAfter(rows[rival]!);
      }
      if ((row = planned.rowAfter(row)) < 0) break;
    }
    return planned.runFrom(first);
  }
}
