package io.github.scopedi.internal.define;

import io.github.scopedi.Binder;
import io.github.scopedi.DIModule;
import io.github.scopedi.spi.InjectionHook;

/**
 * Installs one {@link InjectionHook}. Only this class adds such hooks, so an application without a hook loads no class
 * of the SPI.
 */
public final class HookModule implements DIModule {
    private final InjectionHook hook;

    public HookModule(InjectionHook hook) {
        this.hook = hook;
    }

    @Override
    public void configure(Binder binder) {
        if (binder instanceof Bindings bindings) {
            bindings.addHook(hook);
        } else {
            // The binder is a builder, which passes its Bindings to each module that it installs.
            binder.install(this);
        }
    }
}
