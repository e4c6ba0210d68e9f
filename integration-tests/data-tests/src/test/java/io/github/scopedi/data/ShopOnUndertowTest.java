package io.github.scopedi.data;

import io.github.scopedi.servlet.engines.Engine;

class ShopOnUndertowTest extends ShopContract {
    @Override
    Engine engine() {
        return Engine.UNDERTOW;
    }
}
