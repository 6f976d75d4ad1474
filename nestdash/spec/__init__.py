"""The one frozen description of a comparison, and the checks that every setting passes on its way in."""
