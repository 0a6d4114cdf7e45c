/** Each entity's value of a property, if it has just one, as in a table. It costs a third of a look into an index. */
import type { Relation } from '../../store/relation.js';
import type { TermId } from '../../terms/dictionary.js';
import { enlarged, NO_INTS } from '../../terms/int-list.js';

export const NONE = -1;
export const SEVERAL = -2;

export class SoleValues {
  /** By entity, one more than what `of` gives. */
  private values: Int32Array = NO_INTS;
  private rowsRead: number = 0;

  /** `column` holds the entities. */
  constructor(
    private readonly relation: Relation,
    private readonly column: number,
  ) {}

  of(entity: TermId): TermId {
    if (this.rowsRead < this.relation.size) this.catchUp();
    return entity < this.values.length ? this.values[entity]! - 1 : NONE;
  }

  private catchUp(): void {
    const { relation, column } = this;
    for (; this.rowsRead < relation.size; this.rowsRead++) {
      const entity = relation.at(this.rowsRead, column);
      if (entity >= this.values.length) this.values = enlarged(this.values, entity + 1);
      this.values[entity] =
        1 + (this.values[entity] === 0 ? relation.at(this.rowsRead, 1 - column) : SEVERAL);
    }
  }
}
