package org.mariadb.jdbc.bench;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One entry of JMH's JSON, with a figure for each fork.
 *
 * @param name the benchmark, and then each parameter's value but the contender's
 */
record Result(String name, String contender, List<Double> nanos, List<Double> bytes) {
  /** An entry of {@link Turns} gives two: ours, and that of the contender {@code BARE}. */
  static List<Result> readAll(Path json) throws IOException {
    List<Result> results = new ArrayList<>();
    for (JsonElement element : JsonParser.parseString(Files.readString(json)).getAsJsonArray()) {
      JsonObject entry = element.getAsJsonObject();
      JsonObject parameters =
          entry.has("params") ? entry.getAsJsonObject("params") : new JsonObject();
      String contender =
          parameters.has("contender") ? parameters.remove("contender").getAsString() : "NATIVE";
      String name =
          entry.get("benchmark").getAsString().replaceFirst(".*\\.(\\w+)Bench", "$1")
              + parameters.asMap().values().stream()
                  .map(it -> " " + it.getAsString())
                  .collect(Collectors.joining());
      JsonObject more = entry.getAsJsonObject("secondaryMetrics");
      if (more.has("ourCalls")) {
        results.add(
            new Result(
                name, "NATIVE", perCall(more, "our", "Nanos"), perCall(more, "our", "Bytes")));
        results.add(
            new Result(
                name, "BARE", perCall(more, "bare", "Nanos"), perCall(more, "bare", "Bytes")));
      } else {
        results.add(
            new Result(
                name,
                contender,
                means(entry.get("primaryMetric")),
                means(more.get("gc.alloc.rate.norm"))));
      }
    }
    return results;
  }

  /** How many times as fast this is, in each fork. */
  List<Double> speedsOver(Result other) {
    return quotients(other.nanos, nanos);
  }

  private static List<Double> perCall(JsonObject metrics, String side, String what) {
    return quotients(means(metrics.get(side + what)), means(metrics.get(side + "Calls")));
  }

  private static List<Double> quotients(List<Double> above, List<Double> below) {
    return IntStream.range(0, Math.min(above.size(), below.size()))
        .mapToObj(fork -> above.get(fork) / below.get(fork))
        .toList();
  }

  private static List<Double> means(JsonElement metric) {
    JsonArray forks = metric.getAsJsonObject().getAsJsonArray("rawData");
    return forks.asList().stream()
        .map(
            fork ->
                fork.getAsJsonArray().asList().stream()
                    .mapToDouble(JsonElement::getAsDouble)
                    .average()
                    .orElseThrow())
        .toList();
  }
}
