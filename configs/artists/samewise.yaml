# The artists of the Whitney Museum and of the National Gallery of Art. Put the two tables here, or change the paths.
prefixes:
  whitney: 'https://whitney.org/artists/'
  nga: 'https://www.nga.gov/artists/'
data:
  - { file: whitney.csv, base: 'whitney:', vocabulary: 'http://example.org/whitney/', missing: ['0'] }
  - { file: nga.csv, id: constituentid, base: 'nga:', vocabulary: 'http://example.org/nga/' }
rules: [rules.srl]
oneToOne: true
