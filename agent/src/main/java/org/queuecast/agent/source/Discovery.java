package org.queuecast.agent.source;

import java.util.List;
import java.util.Map;

/**
 * What a device has.
 *
 * @param interfaces each interface as JSON values, with at least its index, name and speed
 * @param queues each QoS queue, with at least its interface and name
 * @param config the lines of a config that watches them
 */
public record Discovery(
    List<?> interfaces, List<Map<String, Object>> queues, List<String> config) {}
