# The DBLP-ACM benchmark of the University of Leipzig. Put its two tables here, or change the paths.
prefixes:
  dblp: 'https://dblp.org/rec/'
  acm: 'https://dl.acm.org/citation/'
  ex: 'http://example.org/'
data:
  - {
      file: DBLP2.csv,
      encoding: latin1,
      base: 'dblp:',
      vocabulary: 'http://example.org/dblp/',
      missing: ['?'],
    }
  - { file: ACM.csv, base: 'acm:', vocabulary: 'http://example.org/acm/' }
rules: [rules.srl]
oneToOne: true
