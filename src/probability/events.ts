import { entryOf } from '../collections.js';

/** Something that holds with a probability, independently of all other events. */
export interface Event {
  readonly kind: 'rule' | 'fact' | 'similarity';
  /** The rule's name, the fact, or the comparison. */
  readonly label: string;
  readonly probability: number;
}

/** An event's label may be a getter, since few are ever read. */
export const plainEvent = ({ kind, label, probability }: Event): Event => ({ kind, label, probability });

export type EventId = number;

export class Events {
  readonly all: Event[] = [];
  private readonly byKey = new Map<string, EventId>();

  /** The event as a list of its id, which is empty if it is certain. */
  of(key: string, event: Event): EventId[] {
    return event.probability >= 1 ? [] : [entryOf(this.byKey, `${event.kind} ${key}`, () => this.add(event))];
  }

  /** For an uncertain event that its maker knows to be new. */
  add(event: Event): EventId {
    return this.all.push(event) - 1;
  }

  known(kind: Event['kind'], key: string): EventId[] | undefined {
    const event = this.byKey.get(`${kind} ${key}`);
    return event === undefined ? undefined : [event];
  }

  probabilityOf(events: readonly EventId[]): number {
    return events.reduce((product, event) => product * this.all[event]!.probability, 1);
  }
}
