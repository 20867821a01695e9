package org.linkrig.app.compare;

import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.PrintWriter;
import org.linkrig.app.cli.Json;
import org.linkrig.validation.Result;

/** A result as JSON, with verdicts and checks in lower case. */
final class ResultJson {
  private ResultJson() {}

  static void print(PrintWriter out, Result result) {
    JsonMapper mapper =
        JsonMapper.builder().enable(SerializationFeature.WRITE_ENUMS_USING_TO_STRING).build();
    Json.print(out, mapper.valueToTree(result));
  }
}
