//! The Rust blocks of `docs/firmware.md`, which build.rs copies from the page. Each is a module that
//! is named after its line, and sees the public items of the others.

#![no_std]
#![allow(dead_code, missing_docs, reason = "the page explains them, and nothing calls them")]

extern crate alloc;

include!(concat!(env!("OUT_DIR"), "/snippets.rs"));
