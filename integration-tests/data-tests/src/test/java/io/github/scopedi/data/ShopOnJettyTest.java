package io.github.scopedi.data;

import io.github.scopedi.servlet.engines.Engine;

class ShopOnJettyTest extends ShopContract {
    @Override
    Engine engine() {
        return Engine.JETTY_EE10;
    }
}
