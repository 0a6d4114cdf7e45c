import { expect, test } from 'vitest';
import { Random } from '../../scripts/random.js';
import { calling } from '../../src/calls/call.js';
import { resolved } from '../../src/calls/options.js';
import { forLinking, Instance, setUp } from '../../src/library/index.js';
import { LINK_OPTIONS, openReview } from '../../src/linking/index.js';
import { appendDecisions, Decisions } from '../../src/reviewing/index.js';
import { folder } from '../support/folder.js';
import { EX, turtle } from '../support/library.js';
import { runs } from '../support/needs.js';

const TARGET = 'http://target.example/';
const POLICIES = [
  {},
  { clusters: 'split' },
  { oneToOne: true },
  { clusters: 'split', oneToOne: true },
] as const;
const { seed: SEED, numRuns: CASES } = runs(48, 8);

/** Rows, targets with aliases, and links among them: few, so that classes are small, or so many that one is large. */
function generated(number: number) {
  const random = new Random(1000 * SEED + number);
  const pick = <T>(items: readonly T[]) => random.pick(items);
  const [isLarge, isDeduplicating, isCertain] = [number % 8 >= 4, number % 3 === 2, number % 24 < 2];
  const rows = Array.from({ length: isLarge ? 14 : 7 }, (_, at) => `${EX}r${at}`);
  const targets = isDeduplicating ? rows : rows.map((_, at) => `${TARGET}t${at}`);
  const chances = isCertain ? [1] : [0.1, 0.2, 0.3, 0.35, 0.4, 0.45, 0.6, 0.7, 0.9, 1];
  const links = new Map<string, number>();
  while (links.size < (isLarge ? 34 : 7)) {
    const [row, target] = [pick(rows), pick(targets)];
    if (row !== target) links.set(`<${row}> owl:sameAs <${target}>`, pick(chances));
  }
  const aliased = isDeduplicating ? [] : targets.slice(0, 4);
  const data = [
    ...rows.map((row) => `<${row}> a :Row .`),
    ...Array.from(
      links,
      ([link, chance]) => `${link} ${chance < 1 ? `{| sw:probability ${chance} |}` : ''} .`,
    ),
    ...(number % 5 === 0 ? [`<${rows[0]}> owl:differentFrom <${targets[1]}> .`] : []),
  ];
  const path = folder({
    'remote.ttl': turtle(aliased.map((target) => `<${target}> owl:sameAs <${target}-alias> .`).join('\n')),
  });
  const options = {
    data: [{ text: turtle(data.join('\n')), format: 'ttl' as const, name: 'local' }],
    endpoints: isDeduplicating ? {} : { target: path('remote.ttl') },
    decisions: path('decisions.jsonl'),
    reviewThreshold: pick([0, 0.3]),
    ...POLICIES[number % 4],
    ...(isDeduplicating && { oneToOne: false }),
    onWarning: () => undefined,
  };
  const others = [...targets, ...aliased.map((target) => `${target}-alias`)];
  return { options, rows, others, pick, hasDifference: number % 5 === 0 };
}

const plain = ({ links, review, declined, conflicts }) => ({
  links,
  review,
  declined,
  conflicts: conflicts.map(({ left, right, withheld }) => ({ left, right, withheld })),
});

async function opened(options) {
  const setup = forLinking(await setUp(options));
  const request = resolved(LINK_OPTIONS, {}, setup.settings);
  return { setup, review: await calling(setup, {}, (call) => openReview(request, setup.decisions, call)) };
}

test.each(Array.from({ length: CASES }, (_, number) => number))(
  'after each decision and undo, the review equals a fresh link, and ask agrees (case %i)',
  async (number) => {
    const { options, rows, others, pick, hasDifference } = generated(number);
    const { setup, review } = await opened(options);
    const standing = new Decisions('');
    let threshold = 0.5;
    for (let step = 0; step < 10; step++) {
      const row = pick(rows);
      const offered = (await review.row(row)).candidates.map(({ iri }) => iri);
      const actions = ['accept', 'accept', 'reject', 'reject', 'none', 'undo'] as const;
      const action = review.summary().isDeduplicating
        ? pick([...actions, 'take-out'] as const)
        : pick(actions);
      const candidate = pick([...offered, ...offered, pick(others.filter((other) => other !== row))]);
      const lines =
        step % 3 === 2
          ? [{ left: row, right: candidate, decision: pick(['accept', 'reject'] as const) }]
          : await review.decisionsFor({ row, action, candidate: action === 'undo' ? undefined : candidate });
      if (step === 7) threshold = 0.4;
      await appendDecisions(options.decisions, lines);
      for (const line of lines) standing.add(line);
      expect(await calling(setup, {}, (call) => review.follow(standing.all, threshold, call))).toBe(true);
      const fresh = new Instance(await setUp({ ...options, threshold }));
      const linked = await fresh.link();
      expect(plain(review.links.result())).toEqual(plain(linked));
      const keys = new Set(linked.links.map(({ left, right }) => [left.value, right.value].sort().join()));
      for (const { left, right, decision } of standing.all)
        expect(keys.has([left, right].sort().join())).toBe(decision === 'accept');
      if (step % 5 < 4) continue;

      const anew = (await opened({ ...options, threshold })).review;
      expect(review.summary()).toEqual(anew.summary());
      expect(await review.page({ status: 'all' }, 0, 20)).toEqual(await anew.page({ status: 'all' }, 0, 20));
      // `ask` applies the decisions to whole classes, so it is the plain twin of the regions.
      const pairs = rows.flatMap((left) =>
        others.filter((right) => left < right).map((right) => [left, right] as const),
      );
      const { answers } = await fresh.askAll(pairs.map(([left, right]) => [`<${left}>`, `<${right}>`]));
      const same = pairs.filter((_, at) => answers[at].verdict === 'same').map(String);
      if (!hasDifference) expect(same).toEqual(pairs.map(String).filter((key) => keys.has(key)));
    }
  },
);
