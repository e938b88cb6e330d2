"""The home page: how every site stands, and creating, editing and deleting sites.

``page`` lays it out and has the sites checked, ``overview`` draws the heading and the cards, and ``editing`` holds the
buttons and dialogs that change a site.
"""
