import { describe, expect, test } from 'vitest';
import { open } from '../../src/index.js';
import { saturated } from '../support/graphs.js';
import { openWith } from '../support/library.js';

const xml = (text: string) => `${JSON.stringify(text)}^^rdf:XMLLiteral`;
const isInconsistent = async (samewise) =>
  (await saturated(samewise)).some(([, predicate]) => predicate === '<urn:samewise:contradiction>');

describe.each(['rdfs-full', 'owl-rl-full'])('%s', (set) => {
  const opened = (data: string) => openWith(data, '', { rules: [set] });

  test('gives a literal the datatypes that hold its value', async () => {
    const facts = await saturated(
      opened(':a :n 300 ; :on "2020-01-02"^^xsd:date ; :at "2021-01-02T00:00:00"^^xsd:dateTime .'),
    );
    const typesOf = (start: string) =>
      facts.filter(([subject]) => subject.startsWith(start)).map(([, , type]) => /#(\w+)>$/.exec(type)?.[1]);
    expect(typesOf('"300"')).toEqual(expect.arrayContaining(['integer', 'decimal', 'short']));
    expect(typesOf('"300"')).not.toContain('byte');
    expect(typesOf('"2020')).not.toContain('dateTime');
    expect(typesOf('"2021')).toContain('dateTime');
  });

  test.each([
    [':age rdfs:range xsd:string . :a :age 25 .', true],
    [':b :n "abc"^^xsd:integer .', true],
    [':b :n "300"^^xsd:byte .', true],
    [`:b :n ${xml('<a>')} .`, true],
    [':age rdfs:range xsd:decimal . :a :age 25 ; :n "x"^^:own, "y"@en, "YW Jj"^^xsd:base64Binary .', false],
  ])('finds %s inconsistent: %s', async (data, expected) => {
    expect(await isInconsistent(opened(data))).toBe(expected);
  });

  test('lets a query test the datatype of a value, but list no literal as a subject', async () => {
    const samewise = await opened(':a :n 25 .');
    expect(await samewise.query('ASK { ?s ?p ?v . ?v a xsd:integer }')).toMatchObject({ boolean: true });
    expect(await samewise.query('ASK { ?v a xsd:integer }')).toMatchObject({ boolean: false });
  });

  test('joins two spellings of one XML value', async () => {
    const data = `:a :p ${xml('<b x="1" y="2"/>')} . :b :q ${xml("<b y='2'  x='1'></b>")} .`;
    const rules = [set, { text: 'RULE { ?x :meets ?y } WHERE { ?x :p ?v . ?y :q ?v }' }];
    expect((await saturated(openWith(data, '', { rules }))).join()).toMatch(/a>,<[^>]*meets>,<[^>]*b>/);
  });
});

test.each([
  ['<b x="1" y="2"/>', '<b y="2" x="1"></b>', false],
  ['a &#38; b', 'a <![CDATA[&]]> b', false],
  ['<b x="1"/>', '<b x="2"/>', true],
  ['<b xmlns="urn:one"/>', '<b xmlns="urn:two"/>', true],
])('%s and %s are two values of a functional property: %s', async (one, other, expected) => {
  const data = `:p a owl:FunctionalProperty . :a :p ${xml(one)}, ${xml(other)} .`;
  expect(await isInconsistent(openWith(data, '', { rules: ['owl-rl'] }))).toBe(expected);
});

test('the order of attributes in RDF/XML is no contradiction', async () => {
  const text = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:owl="http://www.w3.org/2002/07/owl#" xmlns:e="http://e/">
    <owl:FunctionalProperty rdf:about="http://e/p"/>
    <rdf:Description rdf:about="http://e/a">
      <e:p rdf:parseType="Literal"><b x="1" y="2"/></e:p>
      <e:p rdf:parseType="Literal"><b y="2" x="1"/></e:p>
    </rdf:Description>
  </rdf:RDF>`;
  expect(await isInconsistent(open({ data: [{ text, format: 'rdfxml' }], rules: ['owl-rl-full'] }))).toBe(
    false,
  );
});
