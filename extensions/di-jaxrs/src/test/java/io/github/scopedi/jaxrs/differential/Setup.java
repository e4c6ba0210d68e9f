package io.github.scopedi.jaxrs.differential;

/** Who lists and creates the classes under test. */
enum Setup {
    /** The application lists the classes, and the implementation creates them. */
    ALONE("without the library"),
    /** The application lists only {@code DIFeature}. */
    MODULE("in Rest.module"),
    /** The application goes on listing the classes, as one that scans its jars does. */
    MODULE_AND_APPLICATION("in Rest.module, and listed by the application too");

    final String description;

    Setup(String description) {
        this.description = description;
    }
}
