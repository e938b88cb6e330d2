"""What the pages share: the address, controls, regions that load in the background, and a study's page."""
