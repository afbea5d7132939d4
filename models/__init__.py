"""The models that come with eventsim, one to a package. They use only its public API."""
