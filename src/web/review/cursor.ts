/** The place in a filter's rows. Decisions take rows out of the filter and reorder it, so a place is kept by its row. */
import { get } from '../client.js';
import type { ReviewRow, RowFilter, RowPage } from '../review-protocol.js';

export const PAGE_SIZE = 10;

export class Cursor {
  page: RowPage = { total: 0, offset: 0, rows: [] };
  /** It may have left the filter. */
  row: ReviewRow | undefined;
  position: number = 0;

  constructor(public filter: RowFilter) {}

  get isInFilter(): boolean {
    return this.page.rows[this.position - this.page.offset]?.iri === this.row?.iri;
  }

  /** Past the end it starts again, with the rows that were skipped. */
  async goTo(position: number): Promise<void> {
    await this.load(position);
    if (position > 0 && position >= this.page.total) return this.goTo(0);
    this.position = position;
    this.row = this.page.rows[position - this.page.offset];
  }

  next(): Promise<void> {
    return this.goTo(this.position + (this.isInFilter ? 1 : 0));
  }

  previous(): Promise<void> {
    return this.goTo(this.position > 0 ? this.position - 1 : Math.max(0, this.page.total - 1));
  }

  /** After a decision: to the first row that followed and is still there. With `mayStay`, the row itself comes first. */
  async moveOn(mayStay: boolean): Promise<void> {
    const current = this.row?.iri;
    const following = this.page.rows
      .slice(this.position - this.page.offset)
      .filter(({ iri }) => iri !== current);
    await this.load(this.position);
    const wanted = [...(mayStay ? [current] : []), ...following.map(({ iri }) => iri)];
    const place = wanted.map((iri) => this.placeOf(iri)).find((each) => each >= 0);
    if (place === undefined) return this.goTo(this.position + (this.placeOf(current) >= 0 ? 1 : 0));
    [this.position, this.row] = [this.page.offset + place, this.page.rows[place]];
  }

  async show(row: ReviewRow, near: number): Promise<void> {
    await this.load(near);
    const place = this.placeOf(row.iri);
    [this.position, this.row] = [place < 0 ? near : this.page.offset + place, row];
  }

  private placeOf(iri: string | undefined): number {
    return this.page.rows.findIndex((row) => row.iri === iri);
  }

  private async load(position: number): Promise<void> {
    const offset = String(position - (position % PAGE_SIZE));
    this.page = await get<RowPage>('review/rows', { ...this.filter, offset, limit: String(PAGE_SIZE) });
  }
}
