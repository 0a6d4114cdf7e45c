# Nobel laureates against the live Wikidata. Give the laureates with --data.
prefixes:
  laureate: 'http://data.nobelprize.org/resource/laureate/'
  wd: 'http://www.wikidata.org/entity/'
rules: [rules.srl]
languages: [en, mul]
endpoints:
  wikidata:
    preset: wikidata
