package com.acme.books;

/** A feature that a shop may have switched off. The container could create this class, and must not. */
public class GiftWrap {}
