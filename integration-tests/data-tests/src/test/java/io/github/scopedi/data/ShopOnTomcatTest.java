package io.github.scopedi.data;

import io.github.scopedi.servlet.engines.Engine;

class ShopOnTomcatTest extends ShopContract {
    @Override
    Engine engine() {
        return Engine.TOMCAT_10;
    }
}
