//! The GitHub action and the GitLab job: their own scripts, run on local repositories that are laid out as the services do it.

mod action;
mod github;
mod gitlab;
mod repository;
