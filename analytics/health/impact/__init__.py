"""What the findings do to the data: ``corrections`` undoes them, and ``power_curves`` shows their effect on yield."""
