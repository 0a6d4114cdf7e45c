# McCallum's Cora citations. Put its table here, or change the path.
prefixes:
  citation: 'http://example.org/citation/'
data:
  - { file: cora.csv, id: Entity Id, base: 'citation:', vocabulary: 'http://example.org/' }
rules: [rules.srl]
clusters: split
