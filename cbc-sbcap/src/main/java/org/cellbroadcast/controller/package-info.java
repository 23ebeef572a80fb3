/** The link to a BSC or an RNC. Unlike a core node it keeps the messages itself, and answers cell by cell. */
@NullMarked
package org.cellbroadcast.controller;

import org.jspecify.annotations.NullMarked;
