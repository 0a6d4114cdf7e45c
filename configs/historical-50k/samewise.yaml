# Splink's historical_50k: people from Wikidata, with generated errors. Put its table here, or change the path.
prefixes:
  person: 'http://example.org/person/'
data:
  - { file: people.csv, base: 'person:', vocabulary: 'http://example.org/' }
rules: [rules.srl]
clusters: split
