package org.queuecast.agent.testing;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A test with a lab of its own. */
public abstract class LabTest {
  protected Lab lab;

  @BeforeEach
  void openLab(@TempDir Path folder) {
    lab = new Lab(folder);
  }

  @AfterEach
  void closeLab() throws Exception {
    lab.close();
  }
}
