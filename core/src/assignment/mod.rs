//! The assignment formulations of Gaar, Joosten and Sinnl, their bounds and their branch-and-cut.
