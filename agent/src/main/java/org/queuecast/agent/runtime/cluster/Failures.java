package org.queuecast.agent.runtime.cluster;

import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstanceNotActiveException;
import com.hazelcast.core.MemberLeftException;
import com.hazelcast.core.OperationTimeoutException;
import com.hazelcast.internal.partition.PartitionStateVersionMismatchException;
import com.hazelcast.nio.ObjectDataInput;
import com.hazelcast.nio.ObjectDataOutput;
import com.hazelcast.nio.serialization.StreamSerializer;
import com.hazelcast.spi.exception.CallerNotMemberException;
import com.hazelcast.spi.exception.PartitionMigratingException;
import com.hazelcast.spi.exception.RetryableException;
import com.hazelcast.spi.exception.RetryableHazelcastException;
import com.hazelcast.spi.exception.TargetNotMemberException;
import com.hazelcast.spi.exception.WrongTargetException;
import com.hazelcast.transaction.TransactionException;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;

/**
 * Sends exceptions between members as a kind and a message.
 *
 * <p>Hazelcast answers "this partition is moving, try again" with an exception, which it would send
 * by Java serialisation. That is refused here, and an answer that cannot be read leaves its caller
 * waiting until it times out.
 */
final class Failures implements StreamSerializer<Throwable> {
  private record Kind(Class<?> type, Function<String, Throwable> create) {}

  /** The kinds that Hazelcast tells apart. The first that fits is sent, by its name. */
  private static final List<Kind> KINDS =
      List.of(
          new Kind(PartitionMigratingException.class, PartitionMigratingException::new),
          new Kind(WrongTargetException.class, WrongTargetException::new),
          new Kind(CallerNotMemberException.class, CallerNotMemberException::new),
          new Kind(TargetNotMemberException.class, TargetNotMemberException::new),
          new Kind(MemberLeftException.class, MemberLeftException::new),
          new Kind(RetryableException.class, RetryableHazelcastException::new),
          new Kind(
              PartitionStateVersionMismatchException.class,
              PartitionStateVersionMismatchException::new),
          new Kind(OperationTimeoutException.class, OperationTimeoutException::new),
          new Kind(TransactionException.class, TransactionException::new),
          new Kind(
              HazelcastInstanceNotActiveException.class, HazelcastInstanceNotActiveException::new),
          new Kind(IllegalStateException.class, IllegalStateException::new));

  private static final Kind OTHER = new Kind(Throwable.class, HazelcastException::new);

  @Override
  public int getTypeId() {
    return 1;
  }

  @Override
  public void write(ObjectDataOutput out, Throwable failure) throws IOException {
    Kind kind =
        KINDS.stream().filter(each -> each.type.isInstance(failure)).findFirst().orElse(OTHER);
    out.writeString(kind.type.getSimpleName());
    out.writeString(failure.toString());
  }

  @Override
  public Throwable read(ObjectDataInput in) throws IOException {
    String name = in.readString();
    Kind kind =
        KINDS.stream()
            .filter(each -> each.type.getSimpleName().equals(name))
            .findFirst()
            .orElse(OTHER);
    return kind.create.apply(String.valueOf(in.readString()));
  }
}
