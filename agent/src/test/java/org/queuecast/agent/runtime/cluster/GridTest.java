package org.queuecast.agent.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstanceNotActiveException;
import com.hazelcast.internal.serialization.SerializationService;
import com.hazelcast.internal.serialization.impl.DefaultSerializationServiceBuilder;
import com.hazelcast.spi.exception.PartitionMigratingException;
import com.hazelcast.spi.exception.RetryableException;
import com.hazelcast.spi.exception.RetryableIOException;
import com.hazelcast.spi.impl.operationservice.impl.responses.ErrorResponse;
import java.util.BitSet;
import org.junit.jupiter.api.Test;

class GridTest {
  private final SerializationService wire =
      new DefaultSerializationServiceBuilder().setConfig(Grid.serialisation()).build();

  private Throwable answered(Throwable failure) {
    return wire.<ErrorResponse>toObject(wire.toData(new ErrorResponse(failure, 1, false)))
        .getCause();
  }

  @Test
  void anAnswerThatSaysTryAgainArrivesAsOne() {
    assertThat(answered(new PartitionMigratingException("partition 74")))
        .isInstanceOf(PartitionMigratingException.class)
        .hasMessageContaining("partition 74");
    assertThat(answered(new RetryableIOException())).isInstanceOf(RetryableException.class);
    assertThat(answered(new HazelcastInstanceNotActiveException()))
        .isInstanceOf(HazelcastInstanceNotActiveException.class);
  }

  @Test
  void anyOtherFailureArrivesAsText() {
    assertThat(answered(new ArithmeticException("by zero")))
        .isExactlyInstanceOf(HazelcastException.class)
        .hasMessage("java.lang.ArithmeticException: by zero");
  }

  @Test
  void javaDeserialisationIsRefused() {
    assertThatThrownBy(() -> wire.toObject(wire.toData(new BitSet())))
        .hasMessageContaining("is not allowed");
  }
}
