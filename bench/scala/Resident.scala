// Compiles again and again in one JVM, which spares the seconds that the compiler takes to warm up.
// A request is a line of arguments with NUL between them. The reply is what the compiler printed,
// and then a line of NUL and its status.
import java.io.{BufferedReader, InputStreamReader, OutputStreamWriter, PrintWriter, StringReader}

import dotty.tools.dotc.Driver
import dotty.tools.dotc.reporting.ConsoleReporter

@main def resident(): Unit =
  val requests = BufferedReader(InputStreamReader(System.in, "UTF-8"))
  val out = PrintWriter(OutputStreamWriter(System.out, "UTF-8"))
  for request <- Iterator.continually(requests.readLine()).takeWhile(_ != null) do
    val reporter = ConsoleReporter(BufferedReader(StringReader("")), out)
    val status =
      try if Driver().process(request.split('\u0000'), reporter, null).hasErrors then 1 else 0
      catch
        case crash: Throwable =>
          out.println(s"an exception occurred: $crash")
          2
    out.println(s"\u0000$status")
    out.flush()
  // The compiler leaves timer threads behind, which would keep the JVM alive.
  System.exit(0)
