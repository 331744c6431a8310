package org.queuecast.agent.command;

import org.queuecast.agent.input.Units;
import org.queuecast.sample.Buffer;
import picocli.CommandLine.ITypeConverter;

/** Lets options take units. */
final class Converters {
  private Converters() {}

  static final class Rate implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      return Units.rate(text);
    }
  }

  static final class Seconds implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      return Units.seconds(text);
    }
  }

  static final class Share implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      return Units.share(text);
    }
  }

  static final class Size implements ITypeConverter<Buffer> {
    @Override
    public Buffer convert(String text) {
      return Units.buffer(text);
    }
  }
}
