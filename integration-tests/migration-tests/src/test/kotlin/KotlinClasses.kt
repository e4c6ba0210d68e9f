package io.github.scopedi.migration

import io.github.scopedi.Provides
import jakarta.annotation.PostConstruct
import jakarta.inject.Inject
import jakarta.inject.Named

class Store(val name: String)

class AllDefaults(val store: Store = Store("default"))

class MarkedDefaults @Inject constructor(val store: Store = Store("default"))

class Overloaded
@JvmOverloads
constructor(
    val first: Store = Store("default"),
    val all: List<Store>,
    val last: Store = Store("default"),
)

class Secondary(val store: Store, val size: Int = 1) {
    @Inject constructor(store: Store) : this(store, 2)
}

class NoDefaults(val store: Store) {
    constructor() : this(Store("own"))
}

class DefaultIsNotOptional(@param:Named("absent") val store: Store? = null)

class Qualified(
    val plain: Store,
    @field:Named("spare") val onField: Store,
    @property:Named("spare") val onProperty: Store,
    @get:Named("spare") var onGetter: Store,
) {
    @Inject @Named("spare") lateinit var late: Store

    @Inject @Named("spare") internal lateinit var hidden: Store

    @set:Inject @property:Named("spare") var set: Store? = null

    fun names() = listOf(plain, onField, onProperty, onGetter, late, hidden, set).map { it?.name }
}

object Settings {
    var starts = 0

    @Inject @Named("spare") lateinit var store: Store

    @PostConstruct
    fun start() {
        starts++
    }
}

class Outer {
    companion object Maker
}

interface Warming {
    val story: MutableList<String>

    @PostConstruct
    fun warm() {
        story.add("warm")
    }

    @Provides fun label(store: Store): StringBuilder = StringBuilder(store.name)
}

class Cache : Warming {
    override val story = mutableListOf<String>()
}
