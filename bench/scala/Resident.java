// Compiles again and again in one JVM, which spares the seconds that the compiler takes to warm up.
// A request is a line of arguments with NUL between them. The reply is what the compiler printed,
// and then a line of NUL and its status. It is in Java, so that a JVM runs it from its source.
import dotty.tools.dotc.Driver;
import dotty.tools.dotc.reporting.ConsoleReporter;
import java.io.*;

class Resident {
  public static void main(String[] arguments) throws IOException {
    var requests = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    var out = new PrintWriter(new OutputStreamWriter(System.out, "UTF-8"));
    for (String request; (request = requests.readLine()) != null; ) {
      int status = compiled(request.split("\0"), out);
      out.println("\0" + status);
      out.flush();
    }
    // The compiler leaves timer threads behind, which would keep the JVM alive.
    System.exit(0);
  }

  static int compiled(String[] arguments, PrintWriter out) {
    var reporter = new ConsoleReporter(new BufferedReader(new StringReader("")), out);
    try {
      return new Driver().process(arguments, reporter, null).hasErrors() ? 1 : 0;
    } catch (Throwable crash) {
      out.println("an exception occurred: " + crash);
      return 2;
    }
  }
}
