/** A row of someone's table becomes an entity of its own, in a workspace of its own, and the rules link it. */
import type { AskRequest } from '../asking/index.js';
import type { Call } from '../calls/call.js';
import { unique } from '../collections.js';
import type { FactText } from '../engine/remote.js';
import type { Found } from '../entities/records.js';
import type { Decision } from '../reviewing/index.js';
import { levenshtein } from '../rules/measures/edits.js';
import { folded } from '../rules/measures/folding.js';
import { siteOf } from '../terms/addresses.js';
import { factory, iriText } from '../terms/term-text.js';
import type { Catalogue } from './catalogue.js';
import { addressesIn, entitiesAt, underNamespaces } from './identifiers.js';
import { type Linked, provedLinks, scoredLinks } from './links.js';
import { factsOf, ROW, type Row } from './row-facts.js';
import { typed, typesToTest } from './types.js';
import { type Item, namedItems } from './vocabulary.js';

export interface Candidate extends Item {
  readonly description: string;
  readonly type: readonly Item[];
  /** From 50 to 100 for what the rules support, by its probability. Below 50 for a mere namesake. */
  readonly score: number;
  readonly match: boolean;
}

interface Offer {
  readonly iri: string;
  readonly score: number;
  /** Whether it is a match, unless it has a rival. */
  readonly isSame: boolean;
  /** What an endpoint describes comes first, then the user's own, then what is only linked to. */
  readonly origin?: number;
}

const BELOW_SUPPORTED = 49;
/** Namesakes of other types, and the user's own rows, are left out afterwards. */
const NAMESAKES_SOUGHT = 50;
const MOST_TYPES_SHOWN = 10;

function offersOf({ items, gaps }: Found<Linked>, catalogue: Catalogue): Found<Offer> {
  const { workspace } = catalogue;
  const offers = items
    .filter(({ iri }) => catalogue.mayOffer(iri))
    .map(({ iri, probability, verdict, isDescribed }) => ({
      iri,
      score: verdict === 'different' ? 0 : 50 + 50 * probability,
      isSame: verdict === 'same',
      origin: workspace.isLocal(workspace.store.terms.iri(iri)) ? 1 : isDescribed ? 0 : 2,
    }));
  return { items: offers, gaps };
}

/** What the text identifies, if it is an id or an address. One from outside the target is followed into it. */
async function identified(
  text: string,
  request: AskRequest,
  catalogue: Catalogue,
  call: Call,
): Promise<Found<Offer>> {
  const addresses = addressesIn(text, call.workspace.prefixes);
  const { items, gaps } = await entitiesAt(addresses, catalogue, call.allowance);
  const here = items.filter((iri) => catalogue.mayOffer(iri));
  if (here.length > 0) return { items: here.map((iri) => ({ iri, score: 100, isSame: true })), gaps };
  for (const iri of unique([...items, ...addresses])) {
    const apart = { ...call, workspace: call.workspace.fresh() };
    const found = offersOf(await provedLinks(iri, request, catalogue, apart), catalogue);
    if (found.items.length > 0 || found.gaps.length > 0) return { ...found, gaps: [...gaps, ...found.gaps] };
  }
  return { items: [], gaps };
}

/** The decisions on the user's rows that the rules cannot tell from this one. */
function decidedFor(
  facts: readonly FactText[],
  decisions: readonly Decision[],
  { shape, workspace: { store } }: Catalogue,
): Offer[] {
  const { terms } = store;
  const columns = shape.own.properties.map((text) => ({
    property: terms.intern(text),
    forms: facts.filter((fact) => fact[1] === text).map((fact) => terms.canonical(terms.intern(fact[2]))),
  }));
  const isAlike = (iri: string): boolean =>
    columns.every(({ property, forms }) => {
      const values = store.objectsOf(terms.find(iriText(iri)), property);
      return forms.length === 0 ? values.length === 0 : values.some((value) => forms.includes(value));
    });
  if (columns.every(({ forms }) => forms.length === 0)) return [];
  return decisions.flatMap(({ left, right, decision }) => {
    // Of two rows that are alike, a decision does not tell which one this is.
    const [isLeft, isRight] = [isAlike(left), isAlike(right)];
    const isSame = decision === 'accept';
    return isLeft === isRight
      ? []
      : { iri: isLeft ? right : left, score: isSame ? 100 : 0, isSame, origin: -1 };
  });
}

async function described(
  row: Row,
  types: readonly string[],
  request: AskRequest,
  decisions: readonly Decision[],
  catalogue: Catalogue,
  call: Call,
): Promise<Found<Offer>> {
  const { allowance } = call;
  const name = row.name?.trim() ?? '';
  const facts = await factsOf(row, types, catalogue, allowance);
  const withRow = { ...call, workspace: call.workspace.withFacts('the query', facts) };
  const scored = catalogue.shape.isScored ? await scoredLinks(ROW, request, withRow) : undefined;
  // Scored candidates may only be a step on the way to the target.
  const isDirect =
    scored && (scored.items.length === 0 || scored.items.some(({ iri }) => catalogue.mayOffer(iri)));
  const linked = offersOf(isDirect ? scored : await provedLinks(ROW, request, catalogue, withRow), catalogue);
  const [namesakes, byBareId] = await Promise.all([
    catalogue.records.search(name, Math.max(row.limit, NAMESAKES_SOUGHT), allowance),
    entitiesAt(underNamespaces(name, catalogue), catalogue, allowance),
  ]);
  const items = [
    ...decidedFor(facts, decisions, catalogue),
    ...linked.items,
    // 1984 may be an id or a title.
    ...byBareId.items.map((iri) => ({ iri, score: 50, isSame: false })),
    ...namesakes.items.map(({ iri, name: other }) => ({
      iri,
      score: BELOW_SUPPORTED * levenshtein(folded(name), folded(other)),
      isSame: false,
    })),
  ];
  return {
    items: items.filter(({ iri }) => catalogue.mayOffer(iri)),
    gaps: [...linked.gaps, ...(items.length === 0 ? [...namesakes.gaps, ...byBareId.gaps] : [])],
  };
}

/** The call must have a workspace that nothing has been derived in. */
export async function reconcile(
  row: Row,
  request: AskRequest,
  decisions: readonly Decision[],
  catalogue: Catalogue,
  call: Call,
): Promise<Found<Candidate>> {
  const { allowance } = call;
  const { prefixes } = call.workspace;
  const types = row.types.map((type) => prefixes.expand(type));
  const byId = await identified(row.name ?? '', request, catalogue, call);
  const found =
    byId.items.length > 0 ? byId : await described(row, types, request, decisions, catalogue, call);
  const offers = found.items.filter(
    ({ iri }, position) => found.items.findIndex((other) => other.iri === iri) === position,
  );
  const typing = await typed(
    offers.map(({ iri }) => iri),
    await typesToTest(types, catalogue, allowance),
    row.needsAllTypes,
    catalogue,
    call,
  );
  const gaps = unique([...byId.gaps, ...found.gaps, ...typing.gaps]);
  const ranked = offers
    .map((offer, position) => ({ origin: 3, ...offer, ...typing.items[position]! }))
    .filter(({ fits }) => fits !== false)
    .map((offer) =>
      offer.fits ? offer : { ...offer, score: (offer.score * BELOW_SUPPORTED) / 100, isSame: false },
    )
    .sort((one, other) => other.score - one.score || one.origin - other.origin);
  // Of two entities of one site that are equally likely, nothing tells which is meant, unless a person has.
  const hasRival = (one: (typeof ranked)[number]): boolean =>
    ranked.some(
      (other) =>
        other !== one &&
        other.isSame &&
        other.score >= one.score &&
        siteOf(other.iri) === siteOf(one.iri) &&
        (one.origin >= 0 || other.origin < 0),
    );
  const best = ranked.slice(0, row.limit);
  const shown = best.map((offer) => offer.types.slice(0, MOST_TYPES_SHOWN));
  const [names, typesNamed] = await Promise.all([
    catalogue.records.names(
      best.map(({ iri }) => iri),
      allowance,
    ),
    namedItems(unique(shown.flat()), catalogue, allowance),
  ]);
  const items = best.map((offer, position): Candidate => ({
    id: offer.iri,
    name: names[position]!,
    description: prefixes.show(factory.namedNode(offer.iri)),
    type: shown[position]!.map((type) => typesNamed.find(({ id }) => id === type)!),
    score: Number(offer.score.toFixed(2)),
    match: offer.isSame && gaps.length === 0 && !hasRival(offer),
  }));
  return { items, gaps };
}
