import { expect, test } from 'vitest';
import { pythonWith, RDFLIB, SPARQL_WRAPPER } from '../../scripts/install.js';
import { lines, start } from '../support/command.js';
import { have } from '../support/needs.js';
import { catalogue, serving } from '../support/serving.js';

const PROGRAM = String.raw`
import sys
from rdflib import Dataset, Graph, OWL, URIRef
from rdflib.compare import isomorphic
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from SPARQLWrapper import SPARQLWrapper, JSON, POST
url, curie = sys.argv[1], URIRef("http://example.org/curie")
select = "SELECT ?y { :curie owl:sameAs ?y }"
template = r'''<http://example.org/curie> <http://example.org/a%20b.c> "<a> & \"b\"\r\n ", "é"@fr, 7, [ <http://example.org/né> <http://example.org/?a&b> ] .'''
construct, expected = "CONSTRUCT { %s } {}" % template, Graph().parse(data=template, format="turtle")

def wrapped(query, **options):
    client = SPARQLWrapper(url, **options)
    client.setQuery(query)
    return client

print(wrapped(select).queryAndConvert().getElementsByTagName("uri")[0].firstChild.data)
client = wrapped(select, returnFormat=JSON)
client.setMethod(POST)
print(client.queryAndConvert()["results"]["bindings"][0]["y"]["value"])
assert isomorphic(wrapped(construct).queryAndConvert(), expected)

for graph in Graph(SPARQLStore(url)), Dataset(SPARQLStore(url)):
    print(*[row.y for row in graph.query(select)])
    print(graph.value(curie, OWL.sameAs))
    assert graph.query("ASK { :curie :name ?n }").askAnswer
    assert isomorphic(graph.query(construct).graph, expected)
print(*[row.y for row in Graph().query("SELECT ?y { SERVICE <%s> { <%s> owl:sameAs ?y } }" % (url, curie))])
assert len(Graph().parse(url)) > 0`;

test.runIf(have('python3'))('rdflib and SPARQLWrapper query /sparql as they do by default', async () => {
  const { url } = await serving(catalogue()());
  const python = pythonWith(RDFLIB) && pythonWith(SPARQL_WRAPPER);
  const { status, stdout, stderr } = await start(python, ['-c', PROGRAM, `${url}/sparql`]).ended;
  expect(status, stderr).toBe(0);
  expect(lines(stdout)).toEqual(Array(7).fill('http://remote.example/curie'));
});
