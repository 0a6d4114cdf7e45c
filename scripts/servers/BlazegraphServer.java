import com.bigdata.rdf.sail.BigdataSail;
import com.bigdata.rdf.sail.BigdataSailRepository;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Properties;
import java.util.concurrent.Executors;
import org.openrdf.query.MalformedQueryException;
import org.openrdf.query.QueryLanguage;
import org.openrdf.query.resultio.sparqljson.SPARQLResultsJSONWriter;
import org.openrdf.repository.RepositoryConnection;
import org.openrdf.rio.RDFFormat;
import org.openrdf.rio.helpers.BasicParserSettings;

/** Answers SELECT queries on loopback, in triples mode without inference, as Wikidata does. Arguments: PORT JOURNAL FILE... */
public class BlazegraphServer {
  public static void main(String[] args) throws Exception {
    Properties settings = new Properties();
    settings.setProperty(BigdataSail.Options.FILE, args[1]);
    settings.setProperty(BigdataSail.Options.BUFFER_MODE, "DiskRW");
    settings.setProperty(BigdataSail.Options.AXIOMS_CLASS, "com.bigdata.rdf.axioms.NoAxioms");
    settings.setProperty(BigdataSail.Options.TRUTH_MAINTENANCE, "false");
    settings.setProperty(BigdataSail.Options.JUSTIFY, "false");
    settings.setProperty(BigdataSail.Options.TEXT_INDEX, "false");
    settings.setProperty(BigdataSail.Options.BUFFER_CAPACITY, "100000");
    BigdataSailRepository repository = new BigdataSailRepository(new BigdataSail(settings));
    repository.initialize();
    RepositoryConnection loading = repository.getConnection();
    // Real sources hold ill-formed values.
    loading.getParserConfig().set(BasicParserSettings.VERIFY_DATATYPE_VALUES, false);
    loading.begin();
    for (int position = 2; position < args.length; position++)
      loading.add(new File(args[position]), "http://example.org/", RDFFormat.TURTLE);
    loading.commit();
    loading.close();

    // Otherwise each reply waits 40 ms for an acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", Integer.parseInt(args[0])), 0);
    server.createContext("/sparql", exchange -> answer(repository, exchange));
    server.setExecutor(Executors.newCachedThreadPool());
    server.start();
  }

  private static void answer(BigdataSailRepository repository, HttpExchange exchange) throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    int status = 200;
    try {
      RepositoryConnection connection = repository.getReadOnlyConnection();
      try {
        connection.prepareTupleQuery(QueryLanguage.SPARQL, queryOf(exchange)).evaluate(new SPARQLResultsJSONWriter(body));
      } finally {
        connection.close();
      }
    } catch (Exception | Error failure) {
      status = failure instanceof MalformedQueryException ? 400 : 500;
      body.reset();
      body.write(failure.toString().getBytes(StandardCharsets.UTF_8));
    }
    exchange.getResponseHeaders().set("Content-Type", status == 200 ? "application/sparql-results+json" : "text/plain");
    exchange.sendResponseHeaders(status, body.size());
    body.writeTo(exchange.getResponseBody());
    exchange.close();
  }

  private static String queryOf(HttpExchange exchange) throws IOException, MalformedQueryException {
    String body = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
    String type = exchange.getRequestHeaders().getFirst("Content-Type");
    if (type != null && type.startsWith("application/sparql-query")) return body;
    for (String field : (exchange.getRequestURI().getRawQuery() + "&" + body).split("&"))
      if (field.startsWith("query=")) return URLDecoder.decode(field.substring("query=".length()), StandardCharsets.UTF_8);
    throw new MalformedQueryException("the request has no query");
  }
}
