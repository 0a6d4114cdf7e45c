# The Abt-Buy benchmark of the University of Leipzig. Put its two tables here, or change the paths.
prefixes:
  abt: 'https://www.abt.com/product/'
  buy: 'https://www.buy.com/product/'
data:
  - { file: abt.csv, base: 'abt:', vocabulary: 'http://example.org/abt/' }
  - { file: buy.csv, base: 'buy:', vocabulary: 'http://example.org/buy/' }
rules: [rules.srl]
oneToOne: true
