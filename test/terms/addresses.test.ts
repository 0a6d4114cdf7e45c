import fc from 'fast-check';
import { expect, test } from 'vitest';
import { preferredAddress, usualAddresses } from '../../src/terms/addresses.js';
import { runs } from '../support/needs.js';

const SPELLINGS = {
  'http://dbpedia.org/resource/Jörn_Vask': [
    'https://dbpedia.org/page/J%C3%B6rn_Vask',
    'http://dbpedia.org/resource/J%c3%b6rn_Vask',
    'https://dbpedia.org/data/Jörn_Vask.ttl',
    'https://en.wikipedia.org/wiki/Jo\u0308rn_Vask',
    'https://en.m.wikipedia.org/wiki/j%C3%B6rn%20Vask?wprov=sfla1',
    'https://en.wikipedia.org/w/index.php?title=Jörn_Vask&oldid=7',
    'https://en.wikipedia.org/wiki/Jörn_Vask#:~:text=born',
  ],
  'http://dbpedia.org/resource/Who%3F_(play)': ['https://en.wikipedia.org/wiki/Who%3F_%28play%29'],
  'http://dbpedia.org/resource/AC/DC': ['https://en.wikipedia.org/wiki/AC/DC'],
  'http://de.dbpedia.org/resource/Köln': ['https://de.wikipedia.org/wiki/K%C3%B6ln'],
  'http://www.wikidata.org/entity/Q42': [
    'https://www.wikidata.org/wiki/Q42#P569',
    'https://wikidata.org/entity/q42',
    'https://m.wikidata.org/wiki/Q42?uselang=de',
    'https://www.wikidata.org/wiki/Special:EntityData/Q42.json',
    'http://wikidata.dbpedia.org/resource/Q42',
  ],
  'http://viaf.org/viaf/12': [
    'https://viaf.org/viaf/12/',
    'https://www.viaf.org/en/viaf/12',
    'https://viaf.org/viaf/12/#Vask',
  ],
  'https://d-nb.info/gnd/11850391X': [
    'http://d-nb.info/gnd/11850391x',
    'https://lobid.org/gnd/11850391X',
    'http://d-nb.info/gnd/11850391X/about/lds',
  ],
  'https://orcid.org/0000-0002-1825-009X': [
    'http://orcid.org/0000-0002-1825-009x',
    'https://www.orcid.org/000000021825009X/',
  ],
  'http://id.loc.gov/authorities/names/n79021164': [
    'https://id.loc.gov/authorities/names/n79021164.html',
    'http://id.loc.gov/rwo/agents/n79021164',
    'https://lccn.loc.gov/n79021164',
  ],
  'http://vocab.getty.edu/ulan/500115588': [
    'https://vocab.getty.edu/page/ulan/500115588',
    'http://vocab.getty.edu/ulan/500115588-agent',
    'https://www.getty.edu/vow/ULANFullDisplay?find=&role=&subjectid=500115588',
  ],
};

test.each(Object.entries(SPELLINGS))('%s is the preferred address of its spellings', (preferred, others) => {
  expect([preferred, ...others].map(preferredAddress)).toEqual([preferred, ...others].map(() => preferred));
});

test.each([
  'https://en.wikipedia.org/wiki/List_of_moons#Io',
  'https://en.wikipedia.org.example.org/wiki/Io',
  'https://example.org/viaf.org/viaf/12',
  'http://viaf.org/viaf/sourceID/12',
  'http://www.wikidata.org/entity/statement/Q42-1',
  'http://dbpedia.org/ontology/Person',
])('%s is no address of an entity that we know', (iri) => {
  expect(preferredAddress(iri)).toBeUndefined();
});

test("a sitelink is escaped as Wikidata's are", () => {
  expect(usualAddresses("http://dbpedia.org/resource/Seán_O'Casey_(a,_b)")[1]).toBe(
    'https://en.wikipedia.org/wiki/Se%C3%A1n_O%27Casey_(a,_b)',
  );
});

test('all usual addresses of an article have one preferred address', () => {
  const titles = fc.string({ unit: fc.constantFrom(...'aZ9 _%?#&/é’"ßж😀2F'), minLength: 1 });
  fc.assert(
    fc.property(titles, fc.constantFrom('en', 'fr'), (title, language) => {
      const usual = usualAddresses(`https://${language}.wikipedia.org/wiki/${encodeURIComponent(title)}`);
      expect(usual.length).toBeGreaterThan(1);
      for (const address of usual) expect(preferredAddress(address)).toBe(usual[0]);
    }),
    runs(300),
  );
});
