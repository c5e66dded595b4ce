"""Internal forces of caps and strips, by appendices 9 to 12 of the guide to СНиП II-17-77."""
