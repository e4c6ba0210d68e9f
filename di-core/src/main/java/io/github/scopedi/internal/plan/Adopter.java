package io.github.scopedi.internal.plan;

import io.github.scopedi.internal.define.Registered;

/** Gives a registry type its node: the one that it has, or a new one in the plan that has the registry. */
interface Adopter {
    Source adopt(Registered type);
}
