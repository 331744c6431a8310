package org.queuecast.agent.run;

import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.queuecast.agent.alert.Alerts;
import org.queuecast.agent.history.StateStore;
import org.queuecast.agent.report.Report;
import org.queuecast.agent.source.QueueId;

/**
 * What every watched queue shares.
 *
 * @param solver runs solves and declared models, away from the sources' threads
 * @param state keeps fitted models
 * @param alerts judges reports
 * @param out takes reports without blocking
 * @param watches every queue that this agent watches
 */
public record Services(
    Executor solver,
    StateStore state,
    Alerts alerts,
    Consumer<Report> out,
    Map<QueueId, Watch> watches) {}
