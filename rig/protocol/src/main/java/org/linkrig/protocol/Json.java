package org.linkrig.protocol;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.InvalidFormatException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.ValueInstantiationException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;

/** What every message's reader shares: the limits, and errors that name the place and the cause. */
final class Json {
  static final JsonFactory STREAMS =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(16)
                  .maxNumberLength(100)
                  .maxNameLength(1000)
                  .build())
          .build();

  private Json() {}

  interface Reader<T> {
    T read(JsonParser json) throws IOException;
  }

  // Data binding is slow to load, and a plain batch does without it.
  private static final class Binding {
    static final ObjectMapper MAPPER =
        JsonMapper.builder(STREAMS.copy())
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
            .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
            .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
            .defaultPropertyInclusion(
                JsonInclude.Value.construct(
                    JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
            .build();
  }

  static ObjectMapper mapper() {
    return Binding.MAPPER;
  }

  static byte[] write(Object message) {
    try {
      return mapper().writeValueAsBytes(message);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  static <T> T read(byte[] message, Class<T> type) throws MessageException {
    return read(message, Limits.MESSAGE_BYTES, json -> mapper().readValue(json, type));
  }

  /** Calls the reader with the parser on the message's opening brace. */
  static <T> T read(byte[] message, int maxBytes, Reader<T> reader) throws MessageException {
    if (message.length > maxBytes) {
      throw new MessageException("the message is larger than the limit of " + maxBytes + " bytes");
    }
    try (JsonParser json = STREAMS.createParser(message)) {
      try {
        if (json.nextToken() != JsonToken.START_OBJECT) {
          throw new MessageException("the message is not a JSON object");
        }
        T result = reader.read(json);
        if (json.nextToken() != null) {
          throw new MessageException("there is more text after the message's closing brace");
        }
        return result;
      } catch (IllegalArgumentException e) {
        throw new MessageException(place(json.getParsingContext()) + e.getMessage());
      } catch (JsonProcessingException e) {
        throw new MessageException(place(json.getParsingContext()) + cause(e));
      }
    } catch (IOException e) {
      throw new MessageException("the message is not text in UTF-8");
    }
  }

  static Instant instant(String text) {
    try {
      return OffsetDateTime.parse(text).toInstant();
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(
          "expected a time with its zone, such as 2026-12-20T10:15:00Z, but found "
              + Names.quote(text),
          e);
    }
  }

  private static String place(JsonStreamContext innermost) {
    var path = new StringBuilder();
    for (JsonStreamContext at = innermost; at != null; at = at.getParent()) {
      if (at.inArray()) {
        path.insert(0, "[" + at.getCurrentIndex() + "]");
      } else if (at.hasCurrentName()) {
        path.insert(0, "." + at.getCurrentName());
      }
    }
    return path.isEmpty() ? "" : shortLine(path.substring(1)) + ": ";
  }

  private static String cause(JsonProcessingException e) {
    if (e instanceof JsonEOFException) {
      return "the message is cut short";
    }
    if (e instanceof ValueInstantiationException
        && e.getCause() instanceof IllegalArgumentException refusal) {
      return String.valueOf(refusal.getMessage());
    }
    if (e instanceof InvalidFormatException invalid) {
      return Names.quote(String.valueOf(invalid.getValue())) + " is not a valid value here";
    }
    if (e instanceof MismatchedInputException) {
      return "the value is missing or of the wrong type";
    }
    // Jackson's advice on its own settings, and its account of the source, mean nothing to a
    // sender.
    String text =
        String.valueOf(e.getOriginalMessage())
            .replaceAll("(?s)(: enable `|, from `| \\(start marker| \\(for \\w+ starting).*", "");
    return shortLine(text)
        + (e.getLocation() == null ? "" : " (at byte " + e.getLocation().getByteOffset() + ")");
  }

  private static String shortLine(String text) {
    return Names.oneLine(text.length() > 160 ? text.substring(0, 160) + "..." : text);
  }
}
