package org.linkrig.protocol;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Writes a batch as compact JSON that reads back to the same bits. */
final class BatchWriter {
  private BatchWriter() {}

  static byte[] write(Batch batch) {
    Rows rows = batch.rows();
    var bytes = new ByteArrayOutputStream(256 + rows.size() * (16 + 8 * rows.width()));
    try (JsonGenerator json = Json.STREAMS.createGenerator(bytes)) {
      json.writeStartObject();
      json.writeStringField("run", batch.run());
      json.writeNumberField("seq", batch.seq());
      json.writeStringField("start", batch.start().toString());
      json.writeArrayFieldStart("channels");
      for (Channel channel : batch.channels()) {
        json.writeStartObject();
        json.writeStringField("name", channel.name());
        json.writeStringField("unit", channel.unit());
        json.writeNumberField("scale", channel.scale());
        json.writeEndObject();
      }
      json.writeEndArray();
      writeRows(json, rows);
      json.writeBooleanField("last", batch.last());
      if (batch.labels().isPresent()) {
        json.writeFieldName("labels");
        Json.mapper().writeValue(json, batch.labels().get());
      }
      if (!batch.events().isEmpty()) {
        json.writeFieldName("events");
        Json.mapper().writeValue(json, batch.events());
      }
      if (batch.oldest() > 0) {
        json.writeNumberField("oldest", batch.oldest());
      }
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void writeRows(JsonGenerator json, Rows rows) throws IOException {
    json.writeArrayFieldStart("rows");
    for (int row = 0; row < rows.size(); row++) {
      json.writeStartArray();
      json.writeNumber(rows.nanos(row));
      for (int channel = 0; channel < rows.width(); channel++) {
        double reading = rows.reading(row, channel);
        long whole = (long) reading;
        if (Double.isNaN(reading)) {
          json.writeNull();
        } else if (Double.compare((double) whole, reading) == 0) {
          json.writeNumber(whole);
        } else {
          json.writeNumber(reading);
        }
      }
      json.writeEndArray();
    }
    json.writeEndArray();
  }
}
