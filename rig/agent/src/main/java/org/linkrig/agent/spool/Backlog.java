package org.linkrig.agent.spool;

import java.util.List;

/**
 * What the co-simulation has not yet acknowledged.
 *
 * @param bytes on disk and in memory; a file is deleted only when all of it has been acknowledged
 * @param full whether the disk takes no more and the memory that stands in for it is used up
 */
public record Backlog(int runs, long batches, long bytes, boolean full, List<String> problems) {}
