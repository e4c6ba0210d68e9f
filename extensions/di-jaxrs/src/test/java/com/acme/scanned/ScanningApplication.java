package com.acme.scanned;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;

/** Lists nothing, so the JAX-RS implementation scans the WAR for resources and providers. */
@ApplicationPath("api")
public class ScanningApplication extends Application {}
