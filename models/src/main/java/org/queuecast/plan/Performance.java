package org.queuecast.plan;

import java.util.List;

/**
 * The long run of a queue.
 *
 * @param lossRatio the share of packets lost
 * @param meanDelaySeconds the mean time from a packet's arrival to its departure
 * @param p99DelaySeconds the 99th percentile of that time
 * @param throughputBitsPerSecond what the link sends
 * @param classLossRatios the share lost in each class of the setting
 */
public record Performance(
    double lossRatio,
    double meanDelaySeconds,
    double p99DelaySeconds,
    double throughputBitsPerSecond,
    List<Double> classLossRatios) {}
